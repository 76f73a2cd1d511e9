#include <Teuchos_ParameterList.hpp>
#include <Teuchos_XMLParameterListCoreHelpers.hpp>
#include <random>
#include <set>

#include "config/reading/library.hpp"
#include "config/shipped.hpp"
#include "tests/config/sample_case.hpp"

namespace ghostwave::config {

using Catch::Contains;
using Catch::StartsWith;

namespace {

/// The sample, whose letters are all in Latin-1, with `width` bytes for each.
std::string encoded(const std::string& utf8, int width, bool big_endian = false) {
  std::string bytes;
  for (const char letter : replaced(replaced(utf8, "µ", "\xB5"), "é", "\xE9")) {
    const std::string zeros(width - 1, '\0');
    bytes += big_endian ? zeros + letter : letter + zeros;
  }
  return bytes;
}

std::string edited(std::string_view from, std::string_view to) { return replaced(sample_xml, from, to); }

}  // namespace

TEST_CASE("Defaults are filled in, and entries keep the order of the file") {
  const Section sample = sample_with({"materials.air.eos.type=Ideal_Gas", "materials.air.eos.gamma=1.3"});
  CHECK(sample.real("end") == 5e-6);
  CHECK(sample.flag("moving"));
  CHECK(sample.list("output").real("interval") == 2e-6);
  CHECK_FALSE(sample.has("failure"));
  CHECK_FALSE(sample.has("steps"));
  const std::vector<Section> materials = sample.list("materials").entries();
  REQUIRE(materials.size() == 2);
  CHECK(materials[0].name() == "zé 1.5");
  CHECK(materials[1].list("eos").text("type") == "ideal_gas");
  CHECK(sample.parameters().sublist("materials").sublist("air").sublist("eos").get<double>("gamma") == 1.3);
  CHECK_THROWS_AS(sample.real("steps"), std::logic_error);
  CHECK_THROWS_WITH(materials[0].list("eos").refuse("gamma", "too soft"),
                    "case:10: materials.zé 1.5.eos.gamma: too soft");
}

TEST_CASE("A case reads the same however it was saved") {
  const std::string xml = sample_xml;
  const auto declared = [&](const std::string& name) {
    return "<?xml version='1.0' encoding='" + name + "'?>" + xml;
  };
  const std::string expected = sample_with({}).to_xml();
  for (const std::string& bytes :
       {"\uFEFF" + xml, "\xFF\xFE" + encoded(xml, 2), "\xFE\xFF" + encoded(xml, 2, true), encoded(xml, 2),
        encoded(xml, 4), "\xFF\xFE" + encoded(declared("UTF-8"), 2), declared("UTF-16"),
        encoded(declared("ISO-8859-1"), 1), encoded(xml, 1), "\n " + declared("UTF-8"), edited("\n", "\r\n"),
        edited("\n", "\r"), edited("\"", "'"), edited("/>", "/><!-- a <note> -->"), edited("=\"", " = \" "),
        edited("/>", "></Parameter>")}) {
    CAPTURE(bytes);
    CHECK(read_text(bytes, sample_schema()).to_xml() == expected);
    CHECK_THAT(complaint(bytes, {"materials.zé 1.5.eos.type=stiffened_gas"}),
               Contains(bytes.starts_with('\n') ? "case:9:" : "case:8:"));
  }
}

TEST_CASE("Teuchos and ghostwave read each other's files") {
  const Section sample =
      sample_with({"velocity={1, 0.1}", "between={a, b}", "steps=7", "density=x<1 ? 2 : 3"});
  std::ostringstream written;
  Teuchos::writeParameterListToXmlOStream(sample.parameters(), written);
  CHECK(read_text(written.str(), sample_schema()).to_xml() == sample.to_xml());

  const auto theirs = Teuchos::getParametersFromXmlString(replaced(sample.to_xml(), "é", "e"));
  CHECK(theirs->get<double>("end") == 5e-6);
  CHECK(theirs->get<Teuchos::Array<int>>("cells")[1] == 20);
}

TEST_CASE("Names are any text, in overrides and through the resolved case") {
  const std::string name = "=铜, <a> & 'b' ../c";
  const Section sample =
      sample_with({"materials.\"" + name + "\".eos.type=ideal_gas", "materials." + name + ".eos.gamma=2",
                   "materials.zé 1.5.eos.gamma=3", "between={\"" + name + "\", b}", "file=a/b.stl"});
  const Section again = read_text(sample.to_xml(), sample_schema());
  CHECK(again.to_xml() == sample.to_xml());
  CHECK(again.list("materials").list(name).list("eos").real("gamma") == 2);
  CHECK(again.list("materials").list("zé 1.5").list("eos").real("gamma") == 3);
  CHECK(again.texts("between")[0] == name);
  CHECK(again.path("file") == std::filesystem::current_path() / "a/b.stl");
}

TEST_CASE("All faults are reported together, in the order of their lines") {
  std::string xml = edited("\"gamma\"", "\"gama\"");
  xml = replaced(replaced(xml, "5 µs", "5 mm"), "\"velocity\" value=\"{max(x, y), 2 km/s}",
                 "\"cells\" value=\"1");
  CHECK(complaint(xml) ==
        "case:2: end: wrong unit in '5 mm': mm cannot be converted to s\n"
        "case:5: cells: repeated; it is already given on line 3\n"
        "case:10: materials.zé 1.5.eos.gama: unknown key 'gama'; did you mean 'gamma'?");
}

TEST_CASE("The caller's faults join the schema's, without echoes of them") {
  const std::string xml = edited("1.4", "0.4");
  const std::string known = "case:10: materials.zé 1.5.eos.gamma: must be above 1, but is '0.4'";
  CHECK_THROWS_WITH(
      read_text(xml, sample_schema(), {}, [](const Section& root) { root.refuse("cells", "too many"); }),
      "case:3: cells: too many\n" + known);
  CHECK_THROWS_WITH(read_text(xml, sample_schema(), {},
                              [](const Section& root) {
                                if (!root.list("materials").entries()[0].list("eos").has("gamma"))
                                  root.refuse("", "an echo");
                              }),
                    known);
}

TEST_CASE("A fault of structure names its line and cause") {
  std::string deep;
  for (int i = 0; i < 20; ++i) deep = "<ParameterList name='a'>" + deep + "</ParameterList>";
  for (const auto& [xml, cause] : std::vector<std::pair<std::string, std::string>>{
           {"", "case:1: the file is empty"},
           {"<html/>", "case:1: a case is a <ParameterList>"},
           {"<ParameterList/>", "case:1: missing list 'materials'"},
           {edited("1.4\"/>", "1.4\">"), "case:11: not well-formed XML"},
           {edited("1 + 0.2", "x < 0.2"), "&lt;"},
           {edited("<Parameter name=\"cells\"", "<Paramter name=\"cells\""),
            "case:3: unknown element 'Paramter'"},
           {edited("value=\"1.4\"/>", ">1.4</Parameter>"), "case:10: materials.zé 1.5.eos.gamma: stray text"},
           {edited("type=\"double\"", "unit=\"ms\""), "case:2: end: unknown attribute 'unit'"},
           {edited("ideal_gas", "ideal gas"), "case:9: materials.zé 1.5.eos.type: unknown choice"},
           {edited("\"gamma\"", "\"p_inf\""), "type 'ideal_gas' does not use this key"},
           {edited("zé", std::string(300, 'a')), "limit of 200 bytes"},
           {deep, "limit of 16"},
           {sample_xml + std::string(5 << 20, ' '), "limit of 4 MiB"},
           {"<!DOCTYPE a [<!ENTITY b SYSTEM 'absent.xml'>]>" + edited("1.4", "&b;"),
            "case:1: a DOCTYPE is refused"},
           {"<!DOCTYPE a [<!ENTITY b '1.4'>]>" + edited("1.4", "&b;"), "entity expansion"}}) {
    CHECK_THAT(complaint(xml), Contains(cause));
  }
  CHECK_THAT(complaint(sample_xml, {"end"}), Contains("PATH=VALUE"));
  CHECK_THAT(complaint(sample_xml, {"end.x=1"}), Contains("not a list"));
  CHECK_THAT(complaint(sample_xml, {"materials=1"}), Contains("set a key inside"));
  CHECK_THAT(complaint(sample_xml, {"ouput.interval=1"}), StartsWith("--set") && Contains("mean 'output'"));
  CHECK_THROWS_WITH(read_file("absent.xml", sample_schema()), Contains("No such file"));
  CHECK_THROWS_WITH(read_file(".", sample_schema()), Contains("directory"));
}

TEST_CASE("A mutated case is either refused or resolved to a case that reads back") {
  constexpr std::array scraps{"<",  ">",    "/", "\"", "&",    "&#1;", "{", "}", "(", ",",    ".",  "-",
                              "e9", "e999", " ", "\n", "\xFF", "^",    "?", "=", "µ", "<!--", "]]>"};
  const Schema schema = sample_schema();
  std::mt19937 random(2);
  int accepted = 0;
  for (int trial = 0; trial < 2000; ++trial) {
    // Few trials keep their units, whose database is slow to load.
    std::string xml = trial % 100 == 0 ? sample_xml : replaced(edited(" µs", ""), " km/s", "");
    for (int edit = 0; edit <= trial % 3; ++edit) {
      const std::size_t at = random() % xml.size();
      const std::array<std::string, 4> inserts{"", scraps.at(random() % scraps.size()),
                                               xml.substr(random() % xml.size(), random() % 60),
                                               std::string(1, static_cast<char>(random()))};
      xml.replace(at, random() % 3, inserts.at(random() % inserts.size()));
    }
    CAPTURE(xml);
    if (const std::string cause = complaint(xml); !cause.empty()) {
      REQUIRE_THAT(cause, StartsWith("case:"));
      continue;
    }
    const std::string resolved = read_text(xml, schema).to_xml();
    REQUIRE(read_text(resolved, schema).to_xml() == resolved);
    ++accepted;
  }
  CHECK(accepted > 100);
}

TEST_CASE("The reference gives each key's meaning, unit and default") {
  CHECK_THAT(reference(sample_schema()),
             Contains("| `end` | When to stop. | s | required | number, positive |") &&
                 Contains("| s | `2 us` |") &&
                 Contains("`materials.NAME.eos` with `type` = `stiffened_gas`") && Contains("| `p_inf` |"));
}

TEST_CASE("A material is laid over its library entry") {
  Faults faults;
  const Item library = parse_xml(sample_xml, "library", faults);
  Item own{.is_list = true};
  for (const char* setting : {"library=Zé 1.5", "eos.gamma=2", "eos.p_inf=3"})
    apply_override(own, setting, faults);
  const Item merged = over_library(own, library.find("materials")->items);
  CHECK(merged.find("library") == nullptr);
  CHECK(merged.find("eos")->find("gamma")->value == "2");
  CHECK(merged.find("eos")->find("p_inf")->value == "3");
  CHECK(merged.find("eos")->find("type")->value == "ideal_gas");
  CHECK_THAT(complaint(sample_xml, {"materials.a.library=unobtainium"}),
             Contains("no material 'unobtainium'"));
}

TEST_CASE("A changed type drops the library's keys that no longer apply, but not the user's") {
  Schema schema = sample_schema();
  schema.lists[0].selector = "model";
  schema.lists[0].variants = {{.name = "euler"}};
  std::vector<std::string> overrides{"materials.zé 1.5.model=euler", "materials.a.library=copper",
                                     "materials.a.model=euler", "materials.a.eos.type=ideal_gas",
                                     "materials.a.eos.gamma=1.1"};
  const Section material = read_text(sample_xml, schema, overrides).list("materials").list("a");
  CHECK(material.entries().size() == 1);
  CHECK_FALSE(material.list("eos").has("density"));
  CHECK(material.has("source"));
  overrides.emplace_back("materials.a.eos.density=1");
  CHECK_THROWS_WITH(read_text(sample_xml, schema, overrides), Contains("unknown key 'density'"));
}

TEST_CASE("Every library material has its own name and a source, and every shipped case a description") {
  std::set<std::string> names;
  for (const Item& entry : read_library()) {
    CAPTURE(entry.name);
    CHECK(names.insert(lower_case(entry.name)).second);
    CHECK(entry.find("source") != nullptr);
  }
  for (const ShippedCase& one : shipped_cases()) {
    CAPTURE(one.name);
    CHECK_FALSE(one.description.empty());
    CHECK(shipped_case(one.name).files.front().content == one.files.front().content);
  }
  CHECK_THROWS_AS(shipped_case("absent"), InputError);
}

}  // namespace ghostwave::config
