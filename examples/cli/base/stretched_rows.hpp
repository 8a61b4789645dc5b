#pragma once

#include <pelpipe/core/multichannel_view.hpp>

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace pelpipe::cli {

/// How one side of a picture is stretched or squeezed, and which of the new pels are wanted.
struct stretch {
    double length = 0; ///< The side's new length.
    double first = 0;  ///< It and the count lie within that.
    std::size_t count = 0;
    bool smooth = false; ///< Whether enlarged pels blend into each other.
};

/// A window of a picture at another size, a row at a time. The picture must outlive it.
class stretched_rows {
public:
    stretched_rows(const multichannel_view& picture, const stretch& across, const stretch& down);

    /// The channels of each pel in turn, for row `y` of the window. It lasts until the next call.
    std::span<const float> operator()(std::size_t y);

private:
    /// For each new pel of a side, the old ones that make it and their shares.
    struct blends {
        struct part {
            std::size_t from;
            float share;
        };

        blends(std::size_t pels, const stretch& to);
        std::span<const part> operator[](std::size_t pel) const {
            return std::span{parts}.subspan(starts[pel], starts[pel + 1] - starts[pel]);
        }

        std::vector<part> parts;
        std::vector<std::size_t> starts{0};
    };

    multichannel_view picture_;
    blends across_;
    blends down_;
    std::vector<std::uint16_t> stored_;
    std::vector<float> blended_; ///< The new row at the old width.
    std::vector<float> row_;
};

} // namespace pelpipe::cli
