#include "pdf_recoding.hpp"
#include "exact_coding.hpp"

#include "read/pdf_image.hpp"

#include <pelpipe/bits/copy_bits.hpp>
#include <pelpipe/io/jbig2_file.hpp>
#include <pelpipe/io/jbig2_group.hpp>
#include <pelpipe/jbig2/generic.hpp>

#include <algorithm>
#include <utility>

namespace pelpipe::cli {
namespace {

// In the pictures of this file, a pel is true where the sample is 0. That is black to both
// JBIG2Decode and CCITTFaxDecode, whatever colour the picture's other entries give it.

bilevel_image pels_of_rows(bilevel_view rows, extent size, bool inverted) {
    bilevel_image pels{size};
    for (std::size_t y = 0; y < size.height; ++y) {
        copy_bits(rows.row(y), 0, size.width, pels.row(y), 0);
        if (inverted) {
            invert_row(pels.row(y), size.width);
        }
    }
    return pels;
}

bilevel_image pels_of_samples(const pdf_image& image) {
    const std::uint64_t needed = image.row_bytes() * image.height;
    if (image.data.size() < needed) {
        throw obstacle("its data is cut short", finding::damage);
    }
    // Some programs count the end of the line as part of a stream.
    const std::string_view rest = as_text(image.data).substr(static_cast<std::size_t>(needed));
    if (!rest.empty() && rest != "\n" && rest != "\r" && rest != "\r\n") {
        throw obstacle(surplus_rows);
    }
    const extent size{image.width, image.height};
    return pels_of_rows({image.data.data(), size}, size, true);
}

/// The coded rows may include the spare bits of their last byte.
void require_stated_size(extent coded, const pdf_image& image) {
    if (coded.height != image.height || coded.width < image.width ||
        packed_size(coded.width) != packed_size(image.width)) {
        throw obstacle("its data is " + to_text(coded) + ", and its stated size is " +
                       to_text(extent{image.width, image.height}));
    }
}

bilevel_image without_spare_bits(bilevel_image pels, const pdf_image& image) {
    return pels.width() == image.width ? std::move(pels)
                                       : pels_of_rows(pels, {image.width, image.height}, false);
}

bilevel_image exact_pels(const pdf_image& image, const limits& allowed) {
    if (!image.findings.empty()) {
        throw obstacle(image.findings.front().text, finding::damage);
    }
    if (image.filter == pdf_filter::none) {
        return pels_of_samples(image);
    }
    if (image.filter == pdf_filter::jbig2) {
        const jbig2_page coded = exactly(read_embedded_jbig2(image.data, image.jbig2_globals));
        require_stated_size(coded.size, image);
        return without_spare_bits(exactly(decode_jbig2(coded, allowed)), image);
    }
    pdf_fax_parameters given = fax_parameters(image);
    given.black_is_1 = !given.black_is_1;
    require_stated_size(given.size(), image);
    return without_spare_bits(exact_fax_samples(image.data, given.size(), given.format(), allowed),
                              image);
}

/// G4 has shorter codes for white runs, so either sample is tried as white.
void code_as_g4(const bilevel_image& pels, pdf_recoding& member) {
    member.coding.filter = pdf_filter::ccitt;
    member.data = proven_g4(pels, {.k = -1, .black_is_1 = true});
    std::vector<std::uint8_t> other = proven_g4(pels, {.k = -1, .black_is_1 = false});
    constexpr std::string_view further_entry = " /BlackIs1 true";
    if (other.size() + further_entry.size() < member.data.size()) {
        member.coding.black_is_1 = true;
        member.data = std::move(other);
    }
}

std::vector<std::uint8_t> generic_region_page(const bilevel_image& pels) {
    vector_sink sink;
    bit_writer out{sink};
    encode_generic_region(pels, out);
    check(out.finish());
    const jbig2_page coded{pels.size(), {{pels.size(), sink.bytes}}};
    return checked(write_jbig2({&coded, 1}, {.organisation = jbig2_organisation::embedded}));
}

/// It gives the members no data, if the encoder refuses them.
void code_with_symbols(const std::vector<bilevel_image>& pictures, pdf_group& group) {
    std::vector<bilevel_view> views;
    std::vector<pdf_recoding*> takers;
    for (std::size_t i = 0; i < pictures.size(); ++i) {
        if (!group.members[i].obstacle) {
            views.emplace_back(pictures[i]);
            takers.push_back(&group.members[i]);
        }
    }
    if (views.empty()) {
        return;
    }
    if (result<jbig2_group> coded = encode_jbig2_group(views)) {
        group.globals = std::move(coded->globals);
        for (std::size_t i = 0; i < takers.size(); ++i) {
            takers[i]->data = std::move(coded->pages[i]);
        }
    }
}

void prove_jbig2(byte_span data, byte_span globals, const bilevel_image& pels,
                 const limits& allowed) {
    const result<jbig2_page> coded = read_embedded_jbig2(data, globals);
    require_same(coded ? decode_jbig2(*coded, allowed) : coded.error(), pels);
}

} // namespace

bool pdf_group::has_room(std::uint64_t more_pels, shrink_coding coding) const {
    return members.empty() || (coding == shrink_coding::symbols &&
                               fits_jbig2_group(members.size() + 1, pels + more_pels));
}

void pdf_group::recode(shrink_coding coding, const limits& allowed, thread_pool& pool) {
    std::vector<bilevel_image> pictures(members.size());
    const auto for_each_member = [&](const auto& work) {
        pool(members.size(), [&](std::size_t i) {
            if (!members[i].obstacle) {
                members[i].obstacle = obstacle_in([&] { work(members[i], pictures[i]); });
            }
        });
    };
    for_each_member([&](pdf_recoding& member, bilevel_image& picture) {
        picture = exact_pels(std::exchange(member.stored, {}), allowed);
    });
    if (coding == shrink_coding::g4) {
        for_each_member([](pdf_recoding& member, const bilevel_image& picture) {
            code_as_g4(picture, member);
        });
        return;
    }
    if (coding == shrink_coding::symbols) {
        code_with_symbols(pictures, *this);
    }
    for_each_member([&](pdf_recoding& member, const bilevel_image& picture) {
        if (member.data.empty()) {
            member.data = generic_region_page(picture);
        }
        prove_jbig2(member.data, globals, picture, allowed);
    });
}

} // namespace pelpipe::cli
