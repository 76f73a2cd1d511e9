#pragma once

namespace ghostwave {

/// The release, such as "1.2.0".
const char* version();

/// The git commit that was built, or "unknown" outside a checkout.
const char* commit();

}  // namespace ghostwave
