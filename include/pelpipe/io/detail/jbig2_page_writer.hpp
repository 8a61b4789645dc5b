#pragma once

#include <pelpipe/core/detail/search.hpp>
#include <pelpipe/core/limits.hpp>
#include <pelpipe/io/jbig2_page.hpp>
#include <pelpipe/jbig2/detail/segments.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace pelpipe::detail::jb2 {

inline status check_page_size(extent size) noexcept {
    if (size.empty() || size.width > max_side || size.height > max_side) {
        return error{errc::invalid_argument, "a side of the page is 0, or above max_side"};
    }
    return {};
}

/// What a page has besides generic regions: the data of two segments, or nothing.
struct page_text {
    std::span<const std::uint8_t> dictionary; ///< If it is empty, the last global one serves.
    std::span<const std::uint8_t> region;     ///< From its flags on. It covers the page.
    jbig2_operator combination = jbig2_operator::bit_or;
};

/// Turns pages into segments.
class page_writer {
public:
    page_writer(const jbig2_layout& layout, std::size_t pages) : layout_(layout) {
        if (is_file()) {
            bytes_.assign(magic.begin(), magic.end());
            put_number(bytes_, is_random_access() ? 0 : sequential_flag, 1);
            put_number(bytes_, pages, 4);
        }
    }

    /// A dictionary for the pages that follow.
    void add_global(std::span<const std::uint8_t> dictionary) {
        const std::uint64_t last_page = std::exchange(page_, 0);
        put_segment(segment_type::symbol_dictionary, dictionary);
        page_ = last_page;
    }

    status add(const jbig2_page& page, const page_text& text = {}) {
        if (const status sound = check_page_size(page.size); !sound) {
            return sound;
        }
        if (page.segments) {
            return error{errc::unsupported, "only JBIG2 pages of generic regions can be written"};
        }
        page_ = is_file() ? page_ + 1 : 1;
        rows_ended_ = 0;
        put_information(page, text.combination);
        if (!text.dictionary.empty()) {
            put_segment(segment_type::symbol_dictionary, text.dictionary);
        }
        if (!text.region.empty()) {
            put_header(segment_type::lossless_text_region,
                       region_information_bytes + text.region.size());
            put_region_data({page.size, text.region, 0, 0, text.combination});
        }
        for (const jbig2_region& region : page.regions) {
            if (region.size.empty() || region.stream.empty() ||
                region.stream.size() >= unknown - region_information_bytes ||
                std::max({region.x, region.y, region.size.width, region.size.height}) > max_side) {
                return error{errc::invalid_argument, "a JBIG2 region is empty, or too large"};
            }
            if (layout_.stripe_height != 0 && !enter_stripe(region, page.size.height)) {
                return error{errc::invalid_argument,
                             "a striped page's regions run downwards, each within one stripe"};
            }
            put_region(region);
        }
        while (layout_.stripe_height != 0 && rows_ended_ < page.size.height) {
            end_stripe(page.size.height);
        }
        if (is_file()) {
            put_header(segment_type::end_of_page, 0);
        }
        return {};
    }

    /// Adds to a file what this class has written as embedded streams.
    status add_embedded(std::span<const std::uint8_t> globals,
                        const std::vector<std::vector<std::uint8_t>>& pages) {
        const std::uint64_t last_page = std::exchange(page_, 0);
        status done = copy_segments(globals, false);
        page_ = last_page;
        for (std::size_t i = 0; done && i < pages.size(); ++i) {
            ++page_;
            done = copy_segments(pages[i], !globals.empty());
            put_header(segment_type::end_of_page, 0);
        }
        return done;
    }

    /// Returns what has been written. Embedded streams may go on after that.
    std::vector<std::uint8_t> finish() {
        if (is_file()) {
            page_ = 0;
            put_header(segment_type::end_of_file, 0);
        }
        bytes_.insert(bytes_.end(), deferred_.begin(), deferred_.end());
        return std::exchange(bytes_, {});
    }

private:
    [[nodiscard]] bool is_file() const noexcept {
        return layout_.organisation != jbig2_organisation::embedded;
    }
    [[nodiscard]] bool is_random_access() const noexcept {
        return layout_.organisation == jbig2_organisation::random_access;
    }
    std::vector<std::uint8_t>& data() noexcept { return is_random_access() ? deferred_ : bytes_; }

    /// T.88 section 7.2. A text region refers to the last dictionary.
    void put_header(segment_type type, std::uint64_t length) {
        const bool long_number = page_ > 0xFF;
        const segment own{.type = type, .number = segments_++, .references = {}, .data = {}};
        put_number(bytes_, own.number, 4);
        put_number(bytes_, static_cast<unsigned>(type) | (long_number ? long_page_number_flag : 0),
                   1);
        // 7.2.4: a count of references, and which of the segments later ones may still need.
        constexpr unsigned retains_itself = 0x01;
        constexpr unsigned retains_one_reference = 0x22;
        if (type == segment_type::symbol_dictionary) {
            dictionary_ = own.number;
            put_number(bytes_, retains_itself, 1);
        } else if (type == segment_type::lossless_text_region) {
            put_number(bytes_, retains_one_reference, 1);
            put_number(bytes_, dictionary_, own.reference_bytes());
        } else {
            put_number(bytes_, 0, 1);
        }
        put_number(bytes_, page_, long_number ? 4 : 1);
        put_number(bytes_, length, 4);
    }

    void put_segment(segment_type type, std::span<const std::uint8_t> bytes) {
        put_header(type, bytes.size());
        data().insert(data().end(), bytes.begin(), bytes.end());
    }

    /// Gives them new numbers, and the present page. Text needs a dictionary among them, unless its
    /// group `has_dictionary` already: otherwise it would be drawn with an earlier group's symbols.
    status copy_segments(std::span<const std::uint8_t> bytes, bool has_dictionary) {
        for (field_reader in{bytes}; in.size() < bytes.size();) {
            result<segment> next = read_header(in);
            if (const status done = next ? read_data(in, bytes, *next) : next.error(); !done) {
                return done;
            }
            const bool is_text = next->type == segment_type::lossless_text_region;
            if (next->references.size() != (is_text ? next->reference_bytes() : 0)) {
                return next->fault(errc::invalid_argument, "the JBIG2 group is another coder's");
            }
            has_dictionary = has_dictionary || next->type == segment_type::symbol_dictionary;
            if (is_text && !has_dictionary) {
                return next->fault(errc::invalid_argument, "the JBIG2 group lacks its globals");
            }
            put_segment(next->type, next->data);
        }
        return {};
    }

    /// T.88 section 7.4.8.
    void put_information(const jbig2_page& page, jbig2_operator of_text) {
        const bool striped = layout_.stripe_height != 0;
        const bool known = page.resolution.known() && page.resolution.per_inch;
        const bool only_or = of_text == jbig2_operator::bit_or &&
                             !any_of(page.regions, [](const jbig2_region& region) {
                                 return region.combination != jbig2_operator::bit_or;
                             });
        put_header(segment_type::page_information, page_information_bytes);
        put_number(data(), page.size.width, 4);
        put_number(data(), striped ? unknown : page.size.height, 4);
        for (const double figure : {page.resolution.x, page.resolution.y}) {
            put_number(
                data(),
                known ? static_cast<std::uint64_t>(std::llround(figure * inches_a_metre)) : 0, 4);
        }
        put_number(data(),
                   lossless_page_flag | (page.starts_black ? black_page_flag : 0) |
                       (only_or ? 0 : any_operator_flag),
                   1);
        put_number(data(), striped ? striped_flag | layout_.stripe_height : 0, 2);
    }

    /// T.88 section 7.4.1, and then the stream.
    void put_region_data(const jbig2_region& region) {
        for (const std::size_t field :
             {region.size.width, region.size.height, region.x, region.y}) {
            put_number(data(), field, 4);
        }
        put_number(data(), static_cast<unsigned>(region.combination), 1);
        data().insert(data().end(), region.stream.begin(), region.stream.end());
    }

    void put_region(const jbig2_region& region) {
        // T.88 section 7.2.7 allows an unknown length to the immediate generic region alone.
        if (layout_.unknown_lengths) {
            put_header(segment_type::generic_region, unknown);
        } else {
            put_header(segment_type::lossless_generic_region,
                       region_information_bytes + region.stream.size());
        }
        put_region_data(region);
        if (layout_.unknown_lengths) {
            // An MQ stream ends with its marker already.
            if ((region.stream[0] & mmr_flag) != 0) {
                put_number(data(), mmr_end_marker, end_marker_bytes);
            }
            put_number(data(), region.size.height, row_count_bytes);
        }
    }

    /// Ends the stripes above a region. False if the region is not within the next.
    bool enter_stripe(const jbig2_region& region, std::size_t height) {
        while (region.y < height && rows_ended_ + layout_.stripe_height <= region.y) {
            end_stripe(height);
        }
        return region.y >= rows_ended_ && region.y + region.size.height <= stripe_end(height);
    }

    [[nodiscard]] std::size_t stripe_end(std::size_t height) const noexcept {
        return std::min(rows_ended_ + layout_.stripe_height, height);
    }

    /// T.88 section 7.4.10: the data is the number of the stripe's last row.
    void end_stripe(std::size_t height) {
        rows_ended_ = stripe_end(height);
        put_header(segment_type::end_of_stripe, 4);
        put_number(data(), rows_ended_ - 1, 4);
    }

    jbig2_layout layout_;
    std::vector<std::uint8_t> bytes_;
    std::vector<std::uint8_t> deferred_; ///< The segments' data, where that follows all headers.
    std::uint64_t segments_ = 0;
    std::uint64_t dictionary_ = 0; ///< The number of the last one.
    std::uint64_t page_ = 0;
    std::size_t rows_ended_ = 0;
};

} // namespace pelpipe::detail::jb2
