#include "jbig2_pages.hpp"
#include "workloads.hpp"

#include <pelpipe/io/jbig2_file.hpp>
#include <pelpipe/presets/jbig2.hpp>
#include <support/jbig_peer.hpp>

// This comes last, because it defines `inline` as nothing.
#if __has_include(<jbig2.h>)
#include <jbig2.h>
#endif

namespace pelpipe::bench {
namespace {

using bytes = std::vector<std::uint8_t>;

prepare libjbig_encoding(const corpus<bilevel_image>& load) {
    return [=]() -> workload {
        const auto pages = load();
        return {total_pels(pages), [=] {
                    for (const bilevel_image& page : pages) {
                        benchmark::DoNotOptimize(support::libjbig_encode(page).size());
                    }
                }};
    };
}

/// A peer that decodes what `code` makes into memory of its own, and copies that out if asked.
prepare peer_decoding(const corpus<bilevel_image>& load, bytes (*code)(const bilevel_image&),
                      bool (*read)(std::span<const std::uint8_t>, bilevel_image*)) {
    return [=]() -> workload {
        const auto pages = load();
        std::vector<bytes> streams;
        for (const bilevel_image& page : pages) {
            bilevel_image back;
            streams.push_back(code(page));
            expect(read(streams.back(), &back) && back == page, "the peer changed a page");
        }
        return {total_pels(pages), [=] {
                    for (const bytes& stream : streams) {
                        expect(read(stream, nullptr), "the peer failed");
                    }
                }};
    };
}

#if __has_include(<jbig2.h>)
bytes jbig2_file(const bilevel_image& picture) {
    const bytes stream = encode<jbig2>(picture);
    const jbig2_page page{picture.size(), {{picture.size(), stream}}};
    return *write_jbig2({&page, 1});
}

bool jbig2dec_decode(std::span<const std::uint8_t> file, bilevel_image* page) {
    Jbig2Ctx* context = jbig2_ctx_new(nullptr, Jbig2Options{}, nullptr, nullptr, nullptr);
    jbig2_data_in(context, file.data(), file.size());
    Jbig2Image* image = jbig2_page_out(context);
    const bool found = image != nullptr;
    if (found && page != nullptr) {
        *page =
            bilevel_image{bilevel_view{image->data, {image->width, image->height}, image->stride}};
    }
    jbig2_release_page(context, image);
    jbig2_ctx_free(context);
    return found;
}
#endif

bool pelpipe_decode(std::span<const std::uint8_t> file, bilevel_image* page) {
    const result<std::vector<jbig2_page>> pages = read_jbig2(file);
    result<bilevel_image> pels = pages ? decode_jbig2(pages->front()) : pages.error();
    if (pels && page != nullptr) {
        *page = std::move(*pels);
    }
    return pels.has_value();
}

using coded_pages = std::vector<jbig2_pages::coded_page>;

/// Each decoder reads whole files, dictionaries and all, into memory of its own.
void add_file_race(const std::string& name, const std::function<coded_pages()>& make) {
    const auto files = std::make_shared<coded_pages>();
    const auto reading = [=](auto read) -> prepare {
        return [=]() -> workload {
            if (files->empty()) {
                *files = make();
            }
            std::uint64_t pels = 0;
            for (const jbig2_pages::coded_page& page : *files) {
                bilevel_image back;
                expect(read(page.file, &back) && back == page.pels, "a page came back changed");
                pels += back.size().area();
            }
            return {pels, [=] {
                        for (const jbig2_pages::coded_page& page : *files) {
                            expect(read(page.file, nullptr), "decode");
                        }
                    }};
        };
    };
#if __has_include(<jbig2.h>)
    add_peer(name + "/decode", "jbig2dec", reading(jbig2dec_decode));
#endif
    add_entrant(name + "/decode", "decode_jbig2", 2, reading(pelpipe_decode));
}

coded_pages text_pages(bool refines) {
    const std::vector<bilevel_image> pages = ccitt_corpus();
    coded_pages made;
    for (const std::size_t number : {1U, 4U, 5U, 7U}) { // The others are mostly drawings.
        made.push_back(jbig2_pages::text(pages[number - 1], refines));
    }
    return made;
}

coded_pages halftone_pages() {
    coded_pages made;
    for (const gray_image& photo : photo_corpus()) {
        made.push_back(jbig2_pages::halftone(photo, made.size() % 2 == 0 ? 4 : 8));
    }
    return made;
}

void add_races(const std::string& name, const corpus<bilevel_image>& load, double target) {
    add_peer(name + "/encode", "libjbig", libjbig_encoding(load));
    add_entrant(name + "/encode", "jbig2", target, encoding<jbig2>(load));
    add_peer(name + "/decode", "libjbig",
             peer_decoding(load, support::libjbig_encode, support::libjbig_decode));
#if __has_include(<jbig2.h>)
    add_peer(name + "/decode", "jbig2dec", peer_decoding(load, jbig2_file, jbig2dec_decode));
#endif
    add_entrant(name + "/decode", "jbig2", target, decoding<jbig2>(load));
}

const races context_coding{[] {
    add_races("jbig2", ccitt_corpus, 4);
    add_races("jbig2-halftone", halftone_corpus, 2);
    add_file_race("jbig2-text", [] { return text_pages(false); });
    add_file_race("jbig2-refined-text", [] { return text_pages(true); });
    add_file_race("jbig2-halftone-region", halftone_pages);
}};

} // namespace
} // namespace pelpipe::bench
