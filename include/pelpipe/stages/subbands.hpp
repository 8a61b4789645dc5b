#pragma once

#include <pelpipe/bits/sinks.hpp>
#include <pelpipe/coders/coder.hpp>
#include <pelpipe/core/subband_plane.hpp>

namespace pelpipe {

/// Lows by one pipeline, highs by another. `Lows` is any coder of pictures, and `Highs` is given
/// the picture along with the lows as the decoder will have them. The lows fill whole bytes.
template <coder_of<sample_plane> Lows, coder_of<subband_plane> Highs>
struct subbands {
    using input = sample_plane;
    static constexpr bool lossy = lossy_policy<Highs>;

    [[no_unique_address]] Lows lows{};
    [[no_unique_address]] Highs highs{};

    void encode(gray_view picture, bit_writer& out) const {
        vector_sink sent;
        bit_writer aside{sent};
        double entropy = 0;
        aside.meter_into(out.metering() ? &entropy : nullptr);
        lows.encode(picture, aside);
        status done = aside.finish();
        gray_image received{picture.size()};
        if (done) {
            bit_reader in{sent.bytes};
            done = lows.decode(in, received.mutable_view());
        }
        if (!done) {
            out.fail(done.error());
            return;
        }
        out.align();
        out.put_bytes(sent.bytes);
        out.add_entropy(aside.metered() ? entropy : static_cast<double>(aside.position()));
        highs.encode(subband_view{picture, received}, out);
    }

    status decode(bit_reader& in, mutable_gray_view picture) const {
        gray_image received{picture.size()};
        in.align();
        if (const status done = lows.decode(in, received.mutable_view()); !done) {
            return done;
        }
        in.align();
        return highs.decode(in, mutable_subband_view{picture, received});
    }
};

} // namespace pelpipe
