#include "reader.hpp"

#include "base/failure.hpp"
#include "base/layering.hpp"

#include <catalogue.hpp>
#include <pelpipe/io/pel.hpp>

namespace pelpipe::cli {
namespace {

/// Reads the optional records that stand before the next page.
found_tags read_records(pel_reader& reader) {
    found_tags found;
    while (const std::optional<pel_record> record = reader.next_record()) {
        const byte_span data = record->data;
        if (record->damaged) {
            found.findings.push_back(
                {finding::damage, "a record of metadata is damaged, and is left out"});
            continue;
        }
        const bool kept = record->kind == tag_record && data.size() >= 2 &&
                          found.kept
                              .emplace(static_cast<std::uint16_t>((data[0] << 8) | data[1]),
                                       as_text(data.subspan(2)))
                              .second;
        if (!kept) {
            found.findings.push_back({finding::loss, std::string{"an optional record of kind '"} +
                                                         record->kind + "' is left out"});
        }
    }
    return found;
}

unsigned decoded_bits(const any_pipeline* chain, byte_span stream) {
    if (chain != nullptr && chain->multichannel()) {
        bit_reader in{stream};
        const result<multichannel_format> format = multichannel_plane::read_format(in);
        return format ? format->bits_per_pel() : 8;
    }
    return chain != nullptr && chain->input() == picture_type::bilevel ? 1 : 8;
}

stored_page stored_pel_page(const pel_page& coded, const found_tags& tags, const limits& allowed) {
    const any_pipeline* const chain = find_pipeline(catalogue(), coded.pipeline);
    const std::string name{coded.pipeline};
    return {.coding = "pipeline " + name + ", " + counted(coded.stream.size(), "byte") +
                      (is_layered(chain) ? ", lossy" : ""),
            .size = coded.size,
            .bits_per_pel = decoded_bits(chain, coded.stream),
            .decode = [=] {
                if (chain == nullptr) {
                    throw failure("this program has no pipeline named '" + name + "'");
                }
                page decoded = decode_page(*chain, coded.stream, coded.size, allowed);
                decoded.resolution = coded.resolution;
                decoded.tags = tags.kept;
                decoded.findings = tags.findings;
                return decoded;
            }};
}

} // namespace

void read_pel_file(const read_context& file) {
    pel_reader reader{file.bytes};
    for (bool more = true; more;) {
        const found_tags tags = read_records(reader);
        const result<std::optional<pel_page>> coded = reader.next();
        stored_page stored;
        if (coded) {
            const std::optional<pel_page>& found = *coded;
            if (!found) {
                if (!tags.kept.empty() || !tags.findings.empty()) {
                    file.report(finding::loss,
                                "the optional records after the last page are left out");
                }
                return;
            }
            stored = stored_pel_page(*found, tags, file.wanted.limits);
        } else if (coded.error().code == errc::bad_checksum) {
            stored = unreadable_page(coded.error().message);
        } else {
            throw failure(coded.error().message);
        }
        stored.progress =
            static_cast<double>(reader.bytes_read()) / static_cast<double>(file.bytes.size());
        more = file.found(std::move(stored));
    }
}

} // namespace pelpipe::cli
