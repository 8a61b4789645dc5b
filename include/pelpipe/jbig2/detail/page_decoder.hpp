#pragma once

#include <pelpipe/jbig2/detail/halftone_region.hpp>
#include <pelpipe/jbig2/detail/pattern_dictionary.hpp>
#include <pelpipe/jbig2/detail/segment_store.hpp>
#include <pelpipe/jbig2/detail/symbol_dictionary.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <utility>
#include <variant>
#include <vector>

/// Decodes a page's segments in order, and draws its immediate regions: T.88 section 8.2.
namespace pelpipe::detail::jb2 {

/// Symbols, patterns, a code table or a region.
struct decoded_segment {
    std::variant<symbol_dictionary, bitmap_list, huffman_table, bilevel_image> value;
};

/// The results of the segments that one segment refers to.
struct segment_inputs {
    bitmap_list symbols;
    const symbol_dictionary* last_dictionary = nullptr;
    std::vector<const huffman_table*> tables;
    const bitmap_list* patterns = nullptr;
    const bilevel_image* region = nullptr;
};

/// A template for the reason that `read_generic_region` is one.
template <std::same_as<bit_reader> Reader>
class page_decoder {
public:
    page_decoder(const page_segments& coded, mutable_bilevel_view page, const limits& allowed)
        : store_(*coded.store), page_(page), guard_(allowed, page.size(), find_needed(coded)) {}

    /// After a fault, the page has the regions before it.
    status decode() {
        for (auto& [place, decoded] : needed_) {
            const stored_segment& next = store_.segments[place];
            if (next.coded.is_immediate_region()) {
                const bilevel_image pels = decode_region(next, gather(next));
                if (guard_.ok()) {
                    paste(pels, page_, static_cast<std::int64_t>(next.region.x),
                          static_cast<std::int64_t>(next.region.y), next.region.combination);
                }
            } else {
                decoded = next.is_global ? decode_global(place) : decode_kept(next);
            }
            if (!guard_.ok()) {
                return next.coded.fault(guard_.state().error().code,
                                        guard_.state().error().message);
            }
        }
        return {};
    }

private:
    /// Lists the regions and all that they refer to. Returns the bytes of their data.
    std::uint64_t find_needed(const page_segments& coded) {
        std::uint64_t bytes = 0;
        for (std::vector<std::size_t> waiting = coded.regions; !waiting.empty();) {
            const std::size_t place = waiting.back();
            waiting.pop_back();
            if (needed_.try_emplace(place).second) {
                const stored_segment& found = store_.segments[place];
                waiting.insert(waiting.end(), found.references.begin(), found.references.end());
                bytes += found.coded.data.size();
            }
        }
        return bytes;
    }

    segment_inputs gather(const stored_segment& next) {
        // For setting up contexts and tables.
        constexpr std::uint64_t segment_work = 4096;
        constexpr std::uint64_t symbol_work = 4;
        guard_.spend(segment_work);
        guard_.require(!next.lacks_reference, errc::bad_header,
                       "a JBIG2 segment refers to one that is missing");
        segment_inputs inputs;
        for (std::size_t i = 0; guard_.ok() && i < next.references.size(); ++i) {
            const auto* const value = &needed_[next.references[i]]->value;
            if (const auto* const dictionary = std::get_if<symbol_dictionary>(value)) {
                const bitmap_list& more = dictionary->exported;
                const std::uint64_t count = std::uint64_t{inputs.symbols.size()} + more.size();
                if (guard_.spend(symbol_work * more.size()) &&
                    guard_.has_room(count * sizeof(bitmap_list::value_type))) {
                    inputs.symbols.insert(inputs.symbols.end(), more.begin(), more.end());
                }
                inputs.last_dictionary = dictionary;
            } else if (const auto* const codes = std::get_if<huffman_table>(value)) {
                inputs.tables.push_back(codes);
            } else if (const auto* const patterns = std::get_if<bitmap_list>(value)) {
                inputs.patterns = patterns;
            } else {
                inputs.region = std::get_if<bilevel_image>(value);
            }
        }
        return inputs;
    }

    bilevel_image decode_region(const stored_segment& next, const segment_inputs& inputs) {
        const jbig2_region& region = next.region;
        guard_.check(guard_.allowed().check(region.size, 1));
        bilevel_image pels = guard_.bitmap(static_cast<std::int64_t>(region.size.width),
                                           static_cast<std::int64_t>(region.size.height));
        if (pels.size().empty()) {
            return pels;
        }
        Reader in{region.stream};
        const segment_type kind = next.coded.region_kind();
        if (kind == segment_type::intermediate_text_region) {
            read_text_region(in, inputs.symbols, inputs.tables, pels, guard_);
        } else if (kind == segment_type::intermediate_generic_region) {
            guard_.check(read_any_generic_region(in, pels));
        } else if (kind == segment_type::intermediate_halftone_region) {
            if (guard_.require(inputs.patterns != nullptr, errc::bad_header,
                               "a JBIG2 halftone region refers to no pattern dictionary")) {
                read_halftone_region(in, *inputs.patterns, pels, guard_);
            }
        } else if (inputs.region != nullptr) {
            read_refinement_region(in, *inputs.region, pels, guard_);
        } else {
            // 7.4.7.4: it refines the page itself.
            const bilevel_image part = cut_out(page_, static_cast<std::int64_t>(region.x),
                                               static_cast<std::int64_t>(region.y), width_of(pels),
                                               height_of(pels), guard_);
            read_refinement_region(in, part, pels, guard_);
        }
        return pels;
    }

    /// A segment that is there for others to refer to.
    std::shared_ptr<const decoded_segment> decode_kept(const stored_segment& next) {
        segment_inputs inputs = gather(next);
        guard_.keep(sizeof(decoded_segment));
        const auto made = std::make_shared<decoded_segment>();
        Reader in{next.coded.data};
        if (next.coded.type == segment_type::symbol_dictionary) {
            made->value = read_symbol_dictionary(in, std::move(inputs.symbols),
                                                 inputs.last_dictionary, inputs.tables, guard_);
        } else if (next.coded.type == segment_type::pattern_dictionary) {
            made->value = read_pattern_dictionary(in, guard_);
        } else if (next.coded.type == segment_type::code_table) {
            made->value = read_code_table(in, guard_);
        } else {
            guard_.keep(std::uint64_t{packed_size(next.region.size.width)} *
                        next.region.size.height);
            made->value = decode_region(next, inputs);
        }
        return made;
    }

    /// The first page to need a global segment decodes it. Later ones pay for it all the same, so
    /// that whether a page passes its limits does not depend on their order.
    std::shared_ptr<const decoded_segment> decode_global(std::size_t place) {
        if (const decoded_globals::entry found = store_.globals.find(place); found.decoded) {
            guard_.spend(found.cost.work);
            guard_.keep(found.cost.bytes);
            return found.decoded;
        }
        const expense before = guard_.spent();
        std::shared_ptr<const decoded_segment> decoded = decode_kept(store_.segments[place]);
        if (guard_.ok()) {
            const expense cost{guard_.spent().work - before.work,
                               guard_.spent().bytes - before.bytes};
            store_.globals.offer(place, {decoded, cost}, guard_.allowed().max_page_bytes);
        }
        return decoded;
    }

    const segment_store& store_;
    mutable_bilevel_view page_;
    std::map<std::size_t, std::shared_ptr<const decoded_segment>>
        needed_; ///< By place in the store.
    page_guard guard_;
};

} // namespace pelpipe::detail::jb2
