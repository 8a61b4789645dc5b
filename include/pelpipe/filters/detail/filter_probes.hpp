#pragma once

#include <pelpipe/bits/run_time_values.hpp>
#include <pelpipe/filters/edge_operator.hpp>
#include <pelpipe/filters/resampler.hpp>

#include <concepts>
#include <cstdint>

/// The fingerprint of a filter is that of what it makes of noise, at the picture's size.
namespace pelpipe::detail {

template <std::integral T>
fingerprint fingerprint_of(const plane<T>& pels) noexcept {
    fingerprint print;
    for (const T pel : pels.pels()) {
        print.add(pel);
    }
    return print;
}

template <std::integral T>
struct resampler_probe {
    static constexpr const char* mismatch = "the stream was coded with another resampler";

    extent size;

    template <resampler<T> Resampler>
    fingerprint operator()(const Resampler& sampler) const {
        plane<T> pels{size};
        probe_noise noise;
        for (T& pel : pels.pels()) {
            pel = static_cast<T>(noise.below(256));
        }
        const plane<T> reduced = sampler.reduce(pels.view());
        sampler.enlarge(reduced.view(), pels.mutable_view());
        return fingerprint_of(pels);
    }
};

struct edge_probe {
    static constexpr const char* mismatch = "the stream was coded with another edge operator";

    extent size;

    template <edge_operator Operator>
    fingerprint operator()(const Operator& edges) const {
        plane<edge_point> points{size};
        probe_noise noise;
        for (auto& point : points.pels()) {
            point.direction = static_cast<std::uint8_t>(noise.below(Operator::directions));
            point.magnitude = static_cast<std::uint8_t>(noise.below(256));
        }
        return fingerprint_of(edges.integrate(points.view()));
    }
};

} // namespace pelpipe::detail
