#include "stretched_rows.hpp"

#include <algorithm>
#include <cmath>

namespace pelpipe::cli {

/// A new pel is the mean of the old ones under it. To widen that to a whole old pel is to
/// interpolate linearly.
stretched_rows::blends::blends(std::size_t pels, const stretch& to) {
    const auto side = static_cast<double>(pels);
    const double step = side / to.length;
    const double reach = (to.smooth ? std::max(step, 1.0) : step) / 2;
    for (std::size_t pel = 0; pel < to.count; ++pel) {
        const double middle = (to.first + static_cast<double>(pel) + 0.5) * step;
        const double start = std::clamp(middle - reach, 0.0, side);
        const double end = std::clamp(middle + reach, start, side);
        std::size_t from = std::min(static_cast<std::size_t>(start), pels - 1);
        do {
            const auto edge = static_cast<double>(from);
            const double under = std::min(end, edge + 1) - std::max(start, edge);
            parts.push_back({from++, end > start ? static_cast<float>(under / (end - start)) : 1});
        } while (static_cast<double>(from) < end);
        starts.push_back(parts.size());
    }
}

stretched_rows::stretched_rows(const multichannel_view& picture, const stretch& across,
                               const stretch& down)
    : picture_(picture), across_(picture.width(), across), down_(picture.height(), down),
      stored_(picture.width() * picture.format().channels), blended_(stored_.size()),
      row_(across.count * picture.format().channels) {}

std::span<const float> stretched_rows::operator()(std::size_t y) {
    std::ranges::fill(blended_, 0.0F);
    for (const auto [from, share] : down_[y]) {
        picture_.read_row(from, stored_);
        for (std::size_t i = 0; i < stored_.size(); ++i) {
            blended_[i] += share * static_cast<float>(stored_[i]);
        }
    }
    std::ranges::fill(row_, 0.0F);
    const std::size_t channels = picture_.format().channels;
    for (std::size_t x = 0; x * channels < row_.size(); ++x) {
        for (const auto [from, share] : across_[x]) {
            for (std::size_t c = 0; c < channels; ++c) {
                row_[(x * channels) + c] += share * blended_[(from * channels) + c];
            }
        }
    }
    return row_;
}

} // namespace pelpipe::cli
