#pragma once

#include <pelpipe/core/bilevel.hpp>
#include <pelpipe/orderers/picture_orderer.hpp>

#include <cstddef>
#include <cstdint>
#include <vector>

namespace pelpipe::support {

template <picture_orderer Orderer>
bilevel_image reordered(const Orderer& orderer, bilevel_view picture) {
    bilevel_image result{picture.size()};
    orderer.reorder(picture, result.mutable_view());
    return result;
}

/// A picture stored bottom-up, with ones in its spare bits and between its rows.
class untidy_picture {
public:
    explicit untidy_picture(extent size)
        : size_(size), stride_(packed_size(size.width) + 3),
          bytes_((stride_ * size.height) - 3, 0xFF) {}
    explicit untidy_picture(const bilevel_image& picture) : untidy_picture(picture.size()) {
        copy_pels(picture, view());
        for (std::size_t y = 0; y < size_.height; ++y) {
            view().row(y).back() |= static_cast<std::uint8_t>(~last_byte_mask(size_.width));
        }
    }

    mutable_bilevel_view view() {
        return {&bytes_[stride_ * (size_.height - 1)], size_,
                -static_cast<std::ptrdiff_t>(stride_)};
    }

    /// Whether `picture` has been written here, with zeros in the spare bits and nothing between
    /// the rows.
    [[nodiscard]] bool holds(const bilevel_image& picture) const {
        untidy_picture expected{picture.size()};
        copy_pels(picture, expected.view());
        return bytes_ == expected.bytes_;
    }

private:
    extent size_;
    std::size_t stride_;
    std::vector<std::uint8_t> bytes_;
};

/// Whether the orderer turns `picture` into `expected` and back, between untidy pictures.
template <picture_orderer Orderer>
bool reorders_to(const Orderer& orderer, const bilevel_image& picture,
                 const bilevel_image& expected) {
    untidy_picture there{picture.size()};
    orderer.reorder(untidy_picture{picture}.view(), there.view());
    untidy_picture back{picture.size()};
    orderer.restore(untidy_picture{expected}.view(), back.view());
    return there.holds(expected) && back.holds(picture);
}

} // namespace pelpipe::support
