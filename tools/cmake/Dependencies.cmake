# Finds what ghostwave is built on. The installed package includes this file too.
set(HDF5_PREFER_PARALLEL ON)
set(MPI_CXX_SKIP_MPICXX ON)
set(ghostwave_missing "")

macro(ghostwave_require name debian_packages)
  find_package(${name} ${ARGN} QUIET)
  if(NOT ${name}_FOUND)
    list(APPEND ghostwave_missing "${name} (${debian_packages})")
  endif()
endmacro()

ghostwave_require(MPI "libopenmpi-dev openmpi-bin" COMPONENTS C CXX)
ghostwave_require(HDF5 libhdf5-openmpi-dev COMPONENTS C)
if(HDF5_FOUND AND NOT HDF5_IS_PARALLEL)
  list(APPEND ghostwave_missing "HDF5 built with MPI (libhdf5-openmpi-dev)")
endif()

# Tpetra's package file includes these, and stops with an obscure error if one is absent.
ghostwave_require(TeuchosCore libtrilinos-teuchos-dev)
ghostwave_require(KokkosCore libtrilinos-kokkos-dev)
if(TeuchosCore_FOUND AND KokkosCore_FOUND)
  ghostwave_require(KokkosKernels libtrilinos-kokkos-kernels-dev)
  ghostwave_require(Epetra libtrilinos-epetra-dev)
endif()
if(KokkosKernels_FOUND AND Epetra_FOUND)
  ghostwave_require(Tpetra libtrilinos-tpetra-dev)
else()
  list(APPEND ghostwave_missing "Tpetra (libtrilinos-{tpetra,kokkos-kernels,epetra}-dev)")
endif()

ghostwave_require(xsimd libxsimd-dev)
ghostwave_require(fmt libfmt-dev)
ghostwave_require(LibXml2 libxml2-dev)
ghostwave_require(muparser libmuparser-dev)
ghostwave_require(nlohmann_json nlohmann-json3-dev)
ghostwave_require(CLI11 libcli11-dev)
if(GHOSTWAVE_TESTS)
  ghostwave_require(Catch2 catch2 2)
endif()
find_library(UDUNITS_LIBRARY udunits2)
find_path(UDUNITS_INCLUDE_DIR udunits2.h PATH_SUFFIXES udunits2)
if(NOT UDUNITS_LIBRARY OR NOT UDUNITS_INCLUDE_DIR)
  list(APPEND ghostwave_missing "UDUNITS-2 (libudunits2-dev)")
endif()

if(ghostwave_missing)
  list(JOIN ghostwave_missing "\n  " ghostwave_missing)
  message(FATAL_ERROR "ghostwave needs these, shown with their Debian packages:\n  ${ghostwave_missing}\n"
                      "In a checkout, tools/build installs them.")
endif()

if(NOT TARGET ghostwave_trilinos)
  add_library(ghostwave_trilinos INTERFACE IMPORTED)
  target_include_directories(ghostwave_trilinos INTERFACE ${Tpetra_INCLUDE_DIRS})
  target_link_libraries(ghostwave_trilinos INTERFACE ${Tpetra_LIBRARIES} MPI::MPI_CXX)

  add_library(ghostwave_udunits INTERFACE IMPORTED)
  target_include_directories(ghostwave_udunits INTERFACE ${UDUNITS_INCLUDE_DIR})
  target_link_libraries(ghostwave_udunits INTERFACE ${UDUNITS_LIBRARY})
endif()

# Debian's xsimd asks to link xtl, which it neither uses nor finds.
set_property(TARGET xsimd PROPERTY INTERFACE_LINK_LIBRARIES "")
