// Internal.
#pragma once

namespace ghostwave::fluid {

/// The point between `inside` and `outside`, to round-off, at which `holds` stops being true.
template <class Predicate>
double bisect(double inside, double outside, const Predicate& holds) {
  for (int step = 0; step < 200; ++step) {
    const double middle = 0.5 * (inside + outside);
    if (middle == inside || middle == outside) break;
    (holds(middle) ? inside : outside) = middle;
  }
  return inside;
}

}  // namespace ghostwave::fluid
