#pragma once

#include <pelpipe/bits/detail/byte_fields.hpp>
#include <pelpipe/bits/neighbourhood.hpp>
#include <pelpipe/bits/sinks.hpp>
#include <pelpipe/core/bilevel.hpp>
#include <pelpipe/detail/arithmetic/mq_encoder.hpp>

#include <cstdint>
#include <cstdlib>
#include <map>
#include <string>
#include <vector>

/// A plain writer of JBIG2 segments, which shares only the MQ coder with the library.
namespace pelpipe::segment_writer {

using bytes = std::vector<std::uint8_t>;
using offsets = std::vector<pel_offset>;

/// Numbers, each with its size in bytes.
inline bytes fields(std::initializer_list<std::pair<std::int64_t, unsigned>> list) {
    bytes all;
    for (const auto& [value, size] : list) {
        detail::put_number(all, static_cast<std::uint64_t>(value), size);
    }
    return all;
}

inline bytes joined(std::initializer_list<bytes> parts) {
    bytes all;
    for (const bytes& part : parts) {
        for (const std::uint8_t byte : part) {
            all.push_back(byte);
        }
    }
    return all;
}

inline bytes offset_fields(const offsets& places) {
    bytes all;
    for (const pel_offset place : places) {
        all = joined({all, fields({{place.dx, 1}, {place.dy, 1}})});
    }
    return all;
}

inline int wide(const bilevel_image& pels) { return static_cast<int>(pels.width()); }
inline int high(const bilevel_image& pels) { return static_cast<int>(pels.height()); }
inline bool inside(const bilevel_image& pels, int x, int y) {
    return x >= 0 && y >= 0 && x < wide(pels) && y < high(pels);
}
inline bool black(const bilevel_image& pels, int x, int y) {
    return inside(pels, x, y) && pels(static_cast<std::size_t>(x), static_cast<std::size_t>(y));
}

/// Draws with the OR operator.
inline void stamp(const bilevel_image& pels, bilevel_image& onto, int left, int top) {
    for (int y = top; y < top + high(pels); ++y) {
        for (int x = left; x < left + wide(pels); ++x) {
            if (inside(onto, x, y) && black(pels, x - left, y - top)) {
                onto.set(static_cast<std::size_t>(x), static_cast<std::size_t>(y), true);
            }
        }
    }
}

/// One arithmetic code, whose contexts are named as in the standard.
class arithmetic_writer {
public:
    /// Annex A.2.
    void number(const std::string& name, std::int64_t value) {
        signed_number(name, value < 0, std::abs(value));
    }
    void out_of_band(const std::string& name) { signed_number(name, true, 0); }

    /// Annex A.3.
    void symbol_id(unsigned id, unsigned length) {
        while (length-- != 0) {
            put("ID" + std::to_string(length) + " " + std::to_string(id >> (length + 1)),
                ((id >> length) & 1) != 0);
        }
    }

    /// Section 6.2, or with a reference 6.3.
    void bitmap(const bilevel_image& pels, const offsets& own, const bilevel_image& reference = {},
                const offsets& referred = {}, pel_offset shift = {0, 0}) {
        for (int y = 0; y < high(pels); ++y) {
            for (int x = 0; x < wide(pels); ++x) {
                std::string name = referred.empty() ? "GB" : "GR";
                for (const pel_offset at : own) {
                    name += black(pels, x + at.dx, y + at.dy) ? '1' : '0';
                }
                for (const pel_offset at : referred) {
                    name +=
                        black(reference, x - shift.dx + at.dx, y - shift.dy + at.dy) ? '1' : '0';
                }
                put(name, black(pels, x, y));
            }
        }
    }

    void retain_bitmap_contexts_of(const arithmetic_writer& last) {
        contexts_.insert(last.contexts_.lower_bound("G"), last.contexts_.lower_bound("H"));
    }

    bytes finish() {
        coder_.finish();
        return out_.finish() ? sink_.bytes : bytes{};
    }

private:
    void put(const std::string& name, bool bit) { coder_.put(contexts_[name], bit); }

    void signed_number(const std::string& name, bool negative, std::int64_t size) {
        unsigned previous = 1;
        const auto next = [&](bool bit) {
            put("IA" + name + std::to_string(previous), bit);
            const unsigned shifted = (previous << 1) | (bit ? 1 : 0);
            previous = previous < 256 ? shifted : (shifted & 511) | 256;
        };
        next(negative);
        for (int length : {2, 4, 6, 8, 12, 32}) {
            const bool beyond = size >= std::int64_t{1} << length;
            if (length != 32) {
                next(beyond);
            }
            if (!beyond) {
                while (length-- != 0) {
                    next(((size >> length) & 1) != 0);
                }
                return;
            }
            size -= std::int64_t{1} << length;
        }
    }

    vector_sink sink_;
    bit_writer out_{sink_};
    detail::mq_encoder coder_{out_};
    std::map<std::string, detail::mq_context> contexts_;
};

/// A sequential file of one page.
class page_file {
public:
    explicit page_file(const bilevel_image& page)
        : size_(fields({{wide(page), 4}, {high(page), 4}, {0, 8}})) {
        add(48, joined({size_, {0x62, 0, 0}}));
    }

    /// Returns the segment's number.
    std::uint8_t add(std::uint8_t type, const bytes& data, const bytes& references = {}) {
        const auto count = static_cast<std::uint8_t>(references.size() << 5);
        file_ = joined({file_,
                        {0, 0, 0, next_, type, count},
                        references,
                        fields({{1, 1}, {std::ssize(data), 4}}),
                        data});
        return next_++;
    }
    /// A region that covers the page.
    std::uint8_t add_region(std::uint8_t type, const bytes& data, const bytes& references = {},
                            std::uint8_t combination = 0) {
        return add(type, joined({size_, {combination}, data}), references);
    }

    bytes finish() {
        add(49, {});
        return file_;
    }

private:
    bytes size_;
    bytes file_{0x97, 'J', 'B', '2', '\r', '\n', 0x1A, '\n', 1, 0, 0, 0, 1};
    std::uint8_t next_ = 0;
};

} // namespace pelpipe::segment_writer
