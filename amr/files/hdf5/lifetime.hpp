// Internal.
#pragma once

namespace ghostwave::amr::hdf5 {

/// Call before MPI starts. HDF5 1.10 crashes in its own shutdown if a file could not be closed, which would
/// hide the error; after this call it never shuts down. ghostwave closes its files itself.
void skip_shutdown();

}  // namespace ghostwave::amr::hdf5
