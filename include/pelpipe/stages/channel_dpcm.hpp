#pragma once

#include <pelpipe/bits/multichannel_plane.hpp>
#include <pelpipe/predictors/sample_predictor.hpp>
#include <pelpipe/quantizers/quantizer.hpp>
#include <pelpipe/stages/detail/channels/channel_setup.hpp>
#include <pelpipe/stages/detail/channels/level_symbols.hpp>
#include <pelpipe/stages/detail/channels/passes.hpp>
#include <pelpipe/stages/detail/channels/scan_loop.hpp>
#include <pelpipe/stages/detail/channels/wavefront_loop.hpp>
#include <pelpipe/stages/stage.hpp>

#include <algorithm>
#include <cstdint>
#include <vector>

namespace pelpipe {

namespace detail {

/// A coder of symbols that can take them pel by pel, with the window and the guess of each.
template <class Coder>
concept guided_coder = requires(const Coder& self, extent size, multichannel_format format,
                                bit_writer& out, bit_reader& in) {
    self.pel_encoder(size, format, out).finish();
    { self.pel_decoder(size, format, in).finish() } -> std::same_as<status>;
};

/// The order in which the channels are coded. Green tells most about the other two colours.
template <class Byte>
basic_multichannel_view<Byte> green_first(const basic_multichannel_view<Byte>& picture) noexcept {
    const unsigned channels = picture.format().channels;
    if (channels < 3) {
        return picture;
    }
    return channels == 3 ? picture.select_channels({1, 0, 2})
                         : picture.select_channels({1, 0, 2, 3});
}

template <coder Coder>
constexpr int reach_of_coder() noexcept {
    if constexpr (guided_coder<Coder> && requires { Coder::reach; }) {
        return Coder::reach;
    } else {
        return 0;
    }
}

} // namespace detail

/// `dpcm` for pictures of one to four channels and up to 16 bits. It takes the same predictors,
/// quantizers and coders of symbols. Each channel gets fresh policies, and its predictor can read
/// the channels before it. Colours are coded in the order green, red, blue, and alpha comes last.
template <detail::checked_predictor Predictor, detail::checked_quantizer Quantizer>
struct channel_dpcm {
    using input = multichannel_plane;
    using output = symbol_plane;
    static constexpr bool lossy = lossy_policy<Quantizer>;

    [[no_unique_address]] Predictor predictor{};
    [[no_unique_address]] Quantizer quantizer{};

    template <coder_of<output> Next>
    void encode(const multichannel_view& source, bit_writer& out, const Next& next) const {
        if (!detail::has_samples_to_code(source, out)) {
            return;
        }
        const multichannel_view picture = detail::green_first(source);
        const auto policies = setup::send(predictor, quantizer, picture, out);
        if (!policies) {
            out.fail(policies.error());
            return;
        }
        // No pass of the encoder refuses a row, so there always is a check.
        std::uint32_t check = 0;
        if constexpr (guides<Next>) {
            detail::guided_encoding_pass<decltype(next.pel_encoder({}, {}, out))> pass{
                {picture}, next.pel_encoder(picture.size(), picture.format(), out)};
            check = *run<Next>(picture, *policies, pass);
            pass.encoder.finish();
        } else {
            std::vector<detail::level_symbols> channels = symbols_for(picture.size(), *policies);
            detail::quantizing_pass pass{{picture}, channels};
            check = *run<Next>(picture, *policies, pass);
            for (const detail::level_symbols& channel : channels) {
                channel.encode(next, out);
            }
        }
        out.put(check, check_bits);
    }

    template <coder_of<output> Next>
    status decode(bit_reader& in, const mutable_multichannel_view& target, const Next& next) const {
        if (!target.check() || target.size().empty()) {
            return target.check();
        }
        const mutable_multichannel_view picture = detail::green_first(target);
        const auto policies = setup::receive(predictor, quantizer, picture.format(), in);
        if (!policies) {
            return policies.error();
        }
        const result<std::uint32_t> check = rebuild(in, picture, *policies, next);
        if (!check) {
            return check.error();
        }
        // A link that changes the levels changes the samples too.
        if (in.get(check_bits) != *check && !lossy_policy<Next>) {
            return in.fault(errc::bad_table, "the stream was coded with another predictor or "
                                             "quantizer, or is damaged");
        }
        return {};
    }

private:
    using setup = detail::channel_setup<Predictor, Quantizer>;
    using policies_type = typename setup::policies;
    using fitted_type = typename policies_type::predictor_type;

    /// Whether `Next` is given the pels one by one. It may ask for a quantizer of even steps.
    template <coder_of<output> Next>
    static constexpr bool guides =
        detail::guided_coder<Next> && (policies_type::quantizer_type::even_step != 0 ||
                                       !requires { requires Next::needs_even_steps; });

    static constexpr unsigned check_bits =
        detail::has_unsent_values<Predictor> || detail::has_unsent_values<Quantizer>
            ? detail::fingerprint::bits
            : 0;

    static std::vector<detail::level_symbols>
    symbols_for(extent size, const std::vector<policies_type>& policies) {
        std::vector<detail::level_symbols> channels;
        channels.reserve(policies.size());
        for (const policies_type& channel : policies) {
            channels.emplace_back(size, channel.quantizer.levels());
        }
        return channels;
    }

    template <coder_of<output> Next>
    static result<std::uint32_t> rebuild(bit_reader& in, const mutable_multichannel_view& picture,
                                         const std::vector<policies_type>& policies,
                                         const Next& next) {
        if constexpr (guides<Next>) {
            detail::guided_decoding_pass<decltype(next.pel_decoder({}, {}, in))> pass{
                picture, &in, next.pel_decoder(picture.size(), picture.format(), in)};
            const result<std::uint32_t> check = run<Next>(picture, policies, pass);
            const status ended = check ? pass.decoder.finish() : status{};
            return ended ? check : ended.error();
        } else {
            std::vector<detail::level_symbols> channels = symbols_for(picture.size(), policies);
            for (detail::level_symbols& channel : channels) {
                if (const status done = channel.decode(next, in); !done) {
                    return done.error();
                }
            }
            detail::restoring_pass pass{picture, channels};
            const result<std::uint32_t> check = run<Next>(picture, policies, pass);
            for (const detail::level_symbols& channel : channels) {
                if (const status sound = channel.verify(); check && !sound) {
                    return sound.error();
                }
            }
            return check;
        }
    }

    /// Runs the faster loop that serves the policies. Returns the `check_bits` of the samples.
    template <coder_of<output> Next, detail::channel_pass Pass>
    static result<std::uint32_t> run(const multichannel_view& picture,
                                     const std::vector<policies_type>& policies, Pass& pass) {
        constexpr int reach = std::max<int>(fitted_type::reach, detail::reach_of_coder<Next>());
        if constexpr (reach > 0 && !adaptive_predictor<fitted_type> && check_bits == 0 &&
                      policies_type::quantizer_type::is_formula && !guides<Next>) {
            const status done =
                detail::wavefront_loop<reach>{picture.size(), picture.format()}.run(policies, pass);
            return done ? result<std::uint32_t>{0U} : done.error();
        } else {
            detail::scan_loop<reach> loop{picture.size(), picture.format()};
            detail::fingerprint print;
            const status done = loop.run(policies, pass, check_bits == 0 ? nullptr : &print);
            return done ? result<std::uint32_t>{check_bits == 0 ? 0 : print.value()} : done.error();
        }
    }
};

} // namespace pelpipe
