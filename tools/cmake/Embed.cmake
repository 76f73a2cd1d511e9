# A script: writes OUTPUT, a C++ source whose FUNCTION returns the name and content of each of FILES.
set(entries "")
foreach(file IN LISTS FILES)
  get_filename_component(name ${file} NAME)
  file(SIZE ${file} size)
  file(READ ${file} bytes HEX)
  string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${bytes}")
  string(APPEND entries "    {\"${name}\", {\"${bytes}\", ${size}}},\n")
endforeach()
file(WRITE ${OUTPUT} "#include \"config/shipped.hpp\"

std::vector<ghostwave::config::ShippedFile> ghostwave::config::${FUNCTION}() {
  return {
${entries}  };
}
")
