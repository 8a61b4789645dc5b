#include "jbig_peer.hpp"

extern "C" {
#include <jbig.h>
}

namespace pelpipe::support {

// libjbig takes no const pointers, though it only reads.

std::vector<std::uint8_t> libjbig_encode(const bilevel_image& page) {
    std::vector<std::uint8_t> coded;
    auto* plane = const_cast<std::uint8_t*>(page.data());
    jbg_enc_state state;
    jbg_enc_init(
        &state, page.width(), page.height(), 1, &plane,
        [](unsigned char* bytes, std::size_t count, void* to) {
            auto& all = *static_cast<std::vector<std::uint8_t>*>(to);
            all.insert(all.end(), bytes, bytes + count);
        },
        &coded);
    jbg_enc_layers(&state, 0);
    jbg_enc_out(&state);
    jbg_enc_free(&state);
    return coded;
}

bool libjbig_decode(std::span<const std::uint8_t> coded, bilevel_image* page) {
    jbg_dec_state state;
    jbg_dec_init(&state);
    const bool whole = jbg_dec_in(&state, const_cast<std::uint8_t*>(coded.data()), coded.size(),
                                  nullptr) == JBG_EOK;
    if (whole && page != nullptr) {
        const extent size{jbg_dec_getwidth(&state), jbg_dec_getheight(&state)};
        *page = bilevel_image{bilevel_view{jbg_dec_getimage(&state, 0), size}};
    }
    jbg_dec_free(&state);
    return whole;
}

} // namespace pelpipe::support
