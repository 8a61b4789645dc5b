#pragma once

#include <pelpipe/pipeline/encode_range.hpp>
#include <pelpipe/pipeline/measure.hpp>

namespace pelpipe {

/// Measures the picture that the first `size.area()` bits of a range make. It reads them once.
template <bilevel_coder Pipeline, readable_bits Bits>
result<measurement> measure(Bits&& bits, extent size, const Pipeline& chain = {}) {
    const result<bilevel_image> image = pack_picture(bits, size);
    return image ? measure(image->view(), chain) : image.error();
}

/// A range of the wrong element is named in the compiler's error.
template <bilevel_coder Pipeline, detail::range_of_non_bits Bits>
detail::wrong_bits<Bits> measure(Bits&&, extent, const Pipeline& = {});

} // namespace pelpipe
