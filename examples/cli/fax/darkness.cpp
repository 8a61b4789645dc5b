#include "darkness.hpp"

#include <algorithm>
#include <cmath>
#include <concepts>
#include <span>
#include <vector>

namespace pelpipe::cli {
namespace {

/// The old pels that make a new one, along one side.
struct footprint {
    std::size_t first = 0;
    std::vector<float> weights;
};

/// Of pel `i` in a side of `to` that was `from`. It is a window at least one old pel wide.
footprint footprint_of(std::size_t i, std::size_t from, std::size_t to) {
    const double step = static_cast<double>(from) / static_cast<double>(to);
    const double middle = (static_cast<double>(i) + 0.5) * step;
    const double start = std::max(middle - (std::max(step, 1.0) / 2), 0.0);
    const double end = std::min(middle + (std::max(step, 1.0) / 2), static_cast<double>(from));
    footprint found{static_cast<std::size_t>(start), {}};
    for (std::size_t old = found.first; static_cast<double>(old) < end; ++old) {
        const auto edge = static_cast<double>(old);
        const double covered = std::min(edge + 1, end) - std::max(edge, start);
        found.weights.push_back(static_cast<float>(covered / (end - start)));
    }
    return found;
}

void add_row(bilevel_view picture, std::size_t y, float weight, std::span<float> sums) {
    const std::span<const std::uint8_t> row = picture.row(y);
    for (std::size_t x = 0; x < sums.size(); x += 8) {
        const unsigned byte = row[x / 8];
        for (std::size_t bit = 0; byte != 0 && bit < 8 && x + bit < sums.size(); ++bit) {
            sums[x + bit] += (byte & (0x80U >> bit)) != 0 ? weight : 0;
        }
    }
}

void add_row(gray_view picture, std::size_t y, float weight, std::span<float> sums) {
    const std::span<const std::uint8_t> row = picture.row(y);
    for (std::size_t x = 0; x < sums.size(); ++x) {
        sums[x] += static_cast<float>(255 - row[x]) * (weight / 255);
    }
}

template <class View>
    requires std::same_as<View, bilevel_view> || std::same_as<View, gray_view>
darkness scaled(View picture, extent size) {
    std::vector<footprint> columns;
    columns.reserve(size.width);
    for (std::size_t x = 0; x < size.width; ++x) {
        columns.push_back(footprint_of(x, picture.width(), size.width));
    }
    darkness made{size};
    std::vector<float> sums;
    for (std::size_t y = 0; y < size.height; ++y) {
        sums.assign(picture.width(), 0);
        const footprint rows = footprint_of(y, picture.height(), size.height);
        for (std::size_t i = 0; i < rows.weights.size(); ++i) {
            add_row(picture, rows.first + i, rows.weights[i], sums);
        }
        float* pel = made.row(y).data();
        for (const footprint& across : columns) {
            const float* old = &sums[across.first];
            for (const float weight : across.weights) {
                *pel += weight * *old++;
            }
            ++pel;
        }
    }
    return made;
}

} // namespace

darkness scaled_darkness(bilevel_view picture, extent size) { return scaled(picture, size); }
darkness scaled_darkness(gray_view picture, extent size) { return scaled(picture, size); }

gray_image as_gray(const darkness& page) {
    gray_image gray{page.size()};
    std::ranges::transform(page.pels(), gray.pels().begin(), [](float dark) {
        return static_cast<std::uint8_t>(std::lround(255 * (1 - dark)));
    });
    return gray;
}

} // namespace pelpipe::cli
