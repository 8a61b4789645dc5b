#pragma once

#include <pelpipe/core/limits.hpp>
#include <pelpipe/io/jbig2_page.hpp>
#include <pelpipe/jbig2/detail/segment_store.hpp>
#include <pelpipe/jbig2/detail/segments.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <utility>
#include <vector>

namespace pelpipe::detail::jb2 {

/// Pels a metre as pels an inch: a whole number, if that is what was rounded.
inline double per_inch(std::uint64_t per_metre) noexcept {
    const double exact = static_cast<double>(per_metre) / inches_a_metre;
    return std::abs(exact - std::round(exact)) < 1 / inches_a_metre ? std::round(exact) : exact;
}

/// Gathers segments into pages. It decodes no pels.
class page_reader {
public:
    status add(const segment& next) {
        switch (next.type) {
        case segment_type::page_information:
            return begin_page(next);
        case segment_type::symbol_dictionary:
        case segment_type::pattern_dictionary:
        case segment_type::code_table:
            store(next, {});
            return {};
        case segment_type::colour_palette:
            return next.fault(errc::unsupported, "JBIG2 colour palettes are not supported");
        case segment_type::intermediate_text_region:
        case segment_type::text_region:
        case segment_type::lossless_text_region:
        case segment_type::intermediate_halftone_region:
        case segment_type::halftone_region:
        case segment_type::lossless_halftone_region:
        case segment_type::intermediate_generic_region:
        case segment_type::generic_region:
        case segment_type::lossless_generic_region:
        case segment_type::intermediate_refinement_region:
        case segment_type::refinement_region:
        case segment_type::lossless_refinement_region:
        case segment_type::end_of_stripe:
        case segment_type::end_of_page:
            return continue_page(next);
        case segment_type::extension:
            if (!next.data.empty() && (next.data[0] & necessary_extension_flag) != 0) {
                return next.fault(errc::unsupported,
                                  "a necessary JBIG2 extension is not supported");
            }
            return {};
        case segment_type::profiles:
        case segment_type::end_of_file:
            return {};
        }
        return next.fault(errc::unsupported, "the JBIG2 segment is of a reserved type");
    }

    [[nodiscard]] bool in_page() const noexcept { return in_page_; }
    [[nodiscard]] std::vector<jbig2_page>& pages() noexcept { return pages_; }

private:
    /// T.88 section 7.4.8.
    status begin_page(const segment& next) {
        if (std::exchange(in_page_, true)) {
            return next.fault(errc::bad_header, "a JBIG2 page begins before the last has ended");
        }
        field_reader in{next.data};
        const std::uint64_t width = in.number(4);
        const std::uint64_t height = in.number(4);
        const resolution density{per_inch(in.number(4)), per_inch(in.number(4))};
        const std::uint64_t flags = in.number(1);
        // The stripes' greatest height matters only to a decoder short of memory.
        in.take(2);
        if (in.cut_short()) {
            return next.fault(errc::bad_header, "the JBIG2 page information is too short");
        }
        page_number_ = next.page;
        drawn_ = std::make_shared<page_segments>(page_segments{store_, {}});
        height_unknown_ = height == unknown;
        pages_.push_back({{width, height_unknown_ ? 0 : height},
                          {},
                          density.known() ? density : resolution{},
                          (flags & black_page_flag) != 0});
        return {};
    }

    status continue_page(const segment& next) {
        // Some writers give an end of page the number of the page before.
        if (!in_page_ || (next.page != page_number_ && next.type != segment_type::end_of_page)) {
            return next.fault(errc::bad_header, "a JBIG2 segment lies outside its page");
        }
        if (next.type < segment_type::page_information) {
            return add_region(next);
        }
        if (next.type == segment_type::end_of_page) {
            in_page_ = false;
        } else if (next.data.size() < 4) {
            return next.fault(errc::bad_header, "the end of a JBIG2 stripe lacks its row");
        } else {
            // An end of stripe holds the number of the stripe's last row (7.4.10).
            set_height(field_reader{next.data}.number(4) + 1);
        }
        return {};
    }

    /// T.88 section 7.4.1, and then the coded region.
    status add_region(const segment& next) {
        const std::size_t trailer = next.length == unknown ? row_count_bytes : 0;
        if (next.data.size() <= region_information_bytes + trailer) {
            return next.fault(errc::bad_header, "the JBIG2 region is too short for its header");
        }
        field_reader in{next.data};
        jbig2_region region;
        for (std::size_t* field : {&region.size.width, &region.size.height, &region.x, &region.y}) {
            *field = static_cast<std::size_t>(in.number(4));
        }
        const std::uint64_t flags = in.number(1);
        if ((flags & colour_region_flag) != 0) {
            return next.fault(errc::unsupported, "JBIG2 colour regions are not supported");
        }
        region.combination = static_cast<jbig2_operator>(flags & operator_mask);
        if (region.combination > jbig2_operator::replace) {
            return next.fault(errc::bad_header, "a JBIG2 region has no valid combination operator");
        }
        region.stream = in.take(next.data.size() - region_information_bytes - trailer);
        if (trailer != 0) {
            const auto rows = static_cast<std::size_t>(in.number(row_count_bytes));
            if (rows > std::exchange(region.size.height, rows)) {
                return next.fault(errc::bad_header, "a JBIG2 region has more rows than it stated");
            }
        }
        store(next, region);
        if (!next.is_immediate_region()) {
            return {};
        }
        jbig2_page& page = pages_.back();
        drawn_->regions.push_back(store_->segments.size() - 1);
        if (next.is_immediate_generic_region() && !page.segments) {
            page.regions.push_back(region);
        } else {
            page.regions.clear();
            page.segments = drawn_;
        }
        set_height(std::max<std::uint64_t>(pages_.back().size.height,
                                           std::uint64_t{region.y} + region.size.height));
        return {};
    }

    /// Keeps a segment, with the places of those that it refers to. They come before it (7.3.1).
    /// One that is missing is a fault only when it is needed.
    void store(const segment& next, const jbig2_region& region) {
        stored_segment kept{next, region, {}};
        kept.is_global = next.page == 0 && region.stream.empty();
        field_reader in{next.references};
        while (!next.is_immediate_generic_region() && in.size() < next.references.size()) {
            const auto found = places_.find(in.number(next.reference_bytes()));
            if (found != places_.end()) {
                kept.references.push_back(found->second);
                kept.is_global = kept.is_global && store_->segments[found->second].is_global;
            } else {
                kept.lacks_reference = true;
            }
        }
        if (!next.is_immediate_region()) {
            places_[next.number] = store_->segments.size();
        }
        store_->segments.push_back(std::move(kept));
    }

    void set_height(std::uint64_t rows) noexcept {
        if (height_unknown_) {
            pages_.back().size = {pages_.back().size.width, rows};
        }
    }

    std::vector<jbig2_page> pages_;
    std::shared_ptr<segment_store> store_ = std::make_shared<segment_store>();
    std::map<std::uint64_t, std::size_t> places_; ///< In the store, by segment number.
    std::shared_ptr<page_segments> drawn_;        ///< The present page's.
    std::uint64_t page_number_ = 0;
    bool in_page_ = false;
    bool height_unknown_ = false; ///< So the page grows with each region and stripe.
};

/// The sequential organisation (D.1): each header has its data after it. It reads to the end of
/// `bytes` or of the file.
inline status read_sequential(field_reader& in, std::span<const std::uint8_t> bytes,
                              page_reader& pages) {
    while (in.size() < bytes.size()) {
        result<segment> next = read_header(in);
        status done = next ? read_data(in, bytes, *next) : next.error();
        done = done ? pages.add(*next) : done;
        if (!done || next->type == segment_type::end_of_file) {
            return done;
        }
    }
    return {};
}

/// The random-access organisation (D.2): all the headers, and then all the data.
inline status read_random_access(field_reader& in, std::span<const std::uint8_t> bytes,
                                 page_reader& pages) {
    std::vector<segment> headers;
    while (headers.empty() || headers.back().type != segment_type::end_of_file) {
        const result<segment> next = read_header(in);
        if (!next) {
            return next.error();
        }
        headers.push_back(*next);
    }
    for (segment& next : headers) {
        status done = read_data(in, bytes, next);
        done = done ? pages.add(next) : done;
        if (!done) {
            return done;
        }
    }
    return {};
}

} // namespace pelpipe::detail::jb2
