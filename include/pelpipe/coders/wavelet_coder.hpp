#pragma once

#include <pelpipe/bits/multichannel_plane.hpp>
#include <pelpipe/coders/coder.hpp>
#include <pelpipe/coders/detail/activity_class.hpp>
#include <pelpipe/coders/detail/integer_model.hpp>
#include <pelpipe/coders/detail/wavelets/bands.hpp>
#include <pelpipe/coders/detail/wavelets/components.hpp>
#include <pelpipe/coders/range_code.hpp>

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <vector>

namespace pelpipe {

/// A lossy coder of any picture, for rates far below those of DPCM. It quantizes the coefficients
/// of a wavelet transform, and codes each in the context of the sizes of its neighbours.
template <arithmetic_code Code = range_code<>>
struct wavelet_coder {
    using input = multichannel_plane;
    static constexpr bool lossy = true;

    /// The quantizer's, from 1 to 255, in tones of an 8-bit picture. It is sent in the stream.
    unsigned step = 20;

    void encode(const multichannel_view& picture, bit_writer& out) const {
        namespace wavelets = detail::wavelets;
        if (!detail::has_samples_to_code(picture, out)) {
            return;
        }
        if (step == 0 || step >> step_bits != 0) {
            out.fail({errc::invalid_argument, "the wavelet coder's step is not from 1 to 255"});
            return;
        }
        out.put(step, step_bits);
        typename Code::encoder encoder{out};
        for (wavelets::coefficients& values : wavelets::components_of<>(picture)) {
            wavelets::transform<>(values);
            model learnt;
            wavelets::for_each_band(scaled(step), [&](const wavelets::band& part) {
                part.for_each(values.size(), [&](std::size_t x, std::size_t y) {
                    const std::size_t activity = part.activity(values, x, y);
                    values(x, y) = quantized(values(x, y), part.step, activity);
                    learnt.put(encoder, values(x, y), part, activity);
                });
            });
        }
        encoder.finish();
    }

    status decode(bit_reader& in, const mutable_multichannel_view& picture) const {
        if (!picture.check() || picture.size().empty()) {
            return picture.check();
        }
        const unsigned sent_step = in.get(step_bits);
        if (sent_step == 0) {
            return in.fault(errc::bad_header, "the wavelet coder's step is 0");
        }
        typename Code::decoder decoder{in};
        std::vector<detail::wavelets::coefficients> components;
        while (components.size() < picture.format().channels && !decoder.exhausted()) {
            components.push_back(read_component(decoder, picture.size(), scaled(sent_step)));
        }
        const status done = decoder.exhausted() ? in.truncation() : decoder.finish(in);
        return done ? detail::wavelets::write_components<>(components, picture) : done;
    }

private:
    static constexpr unsigned step_bits = 8;

    static constexpr std::int32_t scaled(unsigned tones) noexcept {
        return static_cast<std::int32_t>(tones) * detail::wavelets::one_tone;
    }

    /// A coefficient is rounded up only from 0.65 of a step on, since smaller values take fewer
    /// bits. Among zeros, where it takes most, it must reach 0.8. Both were chosen by trial.
    static std::int32_t quantized(std::int32_t value, std::int32_t band_step,
                                  std::size_t activity) {
        const std::int32_t size = std::abs(value);
        if (activity == 0 && 5 * size < 4 * band_step) {
            return 0;
        }
        const std::int32_t steps = (size + (7 * band_step / 20)) / band_step;
        return value < 0 ? -steps : steps;
    }

    /// The sizes have a model for each class of activity, in the finest level and in the others.
    class model {
    public:
        void put(typename Code::encoder& out, std::int32_t value,
                 const detail::wavelets::band& part, std::size_t activity) {
            sizes(part, activity)
                .put(out, static_cast<std::uint32_t>(std::abs(value)), largest(part));
            if (value != 0) {
                out.put(sign_, value < 0);
            }
        }
        std::int32_t get(typename Code::decoder& in, const detail::wavelets::band& part,
                         std::size_t activity) {
            const auto size =
                static_cast<std::int32_t>(sizes(part, activity).get(in, largest(part)));
            return size != 0 && in.get(sign_) ? -size : size;
        }

    private:
        static constexpr std::uint32_t largest_value = detail::wavelets::largest_coefficient;

        static std::uint32_t largest(const detail::wavelets::band& part) noexcept {
            return largest_value / static_cast<std::uint32_t>(part.step);
        }
        detail::integer_model<Code>& sizes(const detail::wavelets::band& part,
                                           std::size_t activity) {
            return sizes_[(2 * detail::activity_class(activity)) + (part.gap == 2 ? 1 : 0)];
        }

        std::vector<detail::integer_model<Code>> sizes_{2 * detail::activity_class_count,
                                                        detail::integer_model<Code>{largest_value}};
        typename Code::context sign_{};
    };

    static detail::wavelets::coefficients read_component(typename Code::decoder& in, extent size,
                                                         std::int32_t full_step) {
        namespace wavelets = detail::wavelets;
        wavelets::coefficients values{size};
        model learnt;
        wavelets::for_each_band(full_step, [&](const wavelets::band& part) {
            part.for_each(in.exhausted() ? extent{} : size, [&](std::size_t x, std::size_t y) {
                values(x, y) = learnt.get(in, part, part.activity(values, x, y));
            });
        });
        wavelets::for_each_band(full_step, [&](const wavelets::band& part) {
            part.for_each(size, [&](std::size_t x, std::size_t y) { values(x, y) *= part.step; });
        });
        wavelets::transform_back<>(values);
        return values;
    }
};

} // namespace pelpipe
