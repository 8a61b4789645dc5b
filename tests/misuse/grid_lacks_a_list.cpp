// expect: no combination of these policies is a pipeline
#include <pelpipe/lab/grid.hpp>

namespace grid_lacks_a_list {

using namespace pelpipe;

template <class Unused, class Coder>
using variant = pipeline<Coder>;

#ifdef MISUSE
const auto make = make_grid<variant, policy_list<mh>>;
#else
const auto make = make_grid<variant, policy_list<int>, policy_list<mh>>;
#endif

} // namespace grid_lacks_a_list
