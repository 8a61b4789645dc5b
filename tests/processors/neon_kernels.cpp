// Compares the NEON kernels with the portable ones, each alone and then through whole pages. It
// needs no test library, so that it cross-compiles: see `run` beside it.
#include <support/pictures.hpp>

#include <pelpipe/bits/sinks.hpp>
#include <pelpipe/fax/decoder.hpp>
#include <pelpipe/fax/encoder.hpp>

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>

namespace {

using namespace pelpipe;
using namespace pelpipe::support;
using detail::neon_tag;
using detail::portable_tag;
using bytes = std::vector<std::uint8_t>;

void require(bool holds, const char* claim, std::size_t width = 0) {
    if (!holds) {
        std::printf("It is not so that %s (width %zu)\n", claim, width);
        std::exit(1);
    }
}

/// Memory between two pages that may not be touched, in place of a sanitizer.
class fenced_memory {
public:
    fenced_memory() {
        const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
        void* const whole =
            mmap(nullptr, size + (2 * page), PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        require(whole != MAP_FAILED, "there is memory");
        start_ = static_cast<std::uint8_t*>(whole) + page;
        require(mprotect(start_, size, PROT_READ | PROT_WRITE) == 0, "memory can be fenced");
    }

    /// A copy that touches the fence before it, or the one after it.
    template <class T>
    [[nodiscard]] std::span<T> copy(const std::vector<T>& from, bool at_end) const {
        T* const to =
            reinterpret_cast<T*>(start_ + (at_end ? size - (from.size() * sizeof(T)) : 0));
        std::ranges::copy(from, to);
        return {to, from.size()};
    }

private:
    static constexpr std::size_t size = std::size_t{1} << 17;
    std::uint8_t* start_ = nullptr;
};

void check_choice() {
    const auto runs_neon = [](kernels cap) {
        const auto is_neon = [](auto tag) { return std::same_as<decltype(tag), neon_tag>; };
        return detail::dispatch(detail::line_access::kernel_set(fax_line{8, cap}), is_neon);
    };
    require(runs_neon(fax_options{}.kernels), "NEON is the default");
    require(!runs_neon(kernels::portable), "kernels::portable leaves NEON out");
    require(best_kernels() == kernels::portable && usable_kernels(kernels::any) == best_kernels(),
            "best_kernels() is one of all_kernels");
}

/// Runs of 1 to `longest` pels, and anything in the spare bits.
bytes random_row(std::size_t width, std::size_t longest, seeded_random& random) {
    bytes row = random.bytes(packed_size(width));
    const mutable_bilevel_view pels{row.data(), {width, 1}};
    bool black = random.chance(0.5);
    for (std::size_t x = 0; x < width; black = !black) {
        // A long run now and then leaves whole vectors without a change.
        const std::size_t run = 1 + random.below(random.chance(0.02) ? 400 : longest);
        for (const std::size_t end = std::min(x + run, width); x < end; ++x) {
            pels.set(x, 0, black);
        }
    }
    return row;
}

void check_row(const bytes& pels, std::size_t width, bool invert, bool at_end) {
    static const fenced_memory for_row;
    static const fenced_memory for_changes;
    std::vector<column> expected(width + changes_slack);
    std::span<column> changes = for_changes.copy(expected, at_end);
    expected.resize(find_changes(portable_tag{}, pels.data(), width, invert, expected.data()));
    std::span<std::uint8_t> row = for_row.copy(pels, at_end);
    changes = changes.first(find_changes(neon_tag{}, row.data(), width, invert, changes.data()));
    require(std::ranges::equal(changes, expected), "both find the same changes", width);

    bytes painted(pels.size(), 0x5A);
    row = for_row.copy(painted, at_end);
    paint_changes(portable_tag{}, expected, width, invert, painted.data());
    paint_changes(neon_tag{}, for_changes.copy(expected, at_end), width, invert, row.data());
    require(std::ranges::equal(row, painted), "both paint the same row", width);
}

void check_rows() {
    seeded_random random{1};
    const auto check_width = [&](std::size_t width) {
        for (const std::size_t longest : {1U, 4U, 24U, 3000U}) {
            const bytes pels = random_row(width, longest, random);
            const bool invert = random.chance(0.5);
            check_row(pels, width, invert, false);
            check_row(pels, width, !invert, true);
        }
    };
    for (std::size_t width = 1; width < 20'000; width += width < 1100 ? 1 : width / 20) {
        check_width(width);
    }
    constexpr std::size_t widest_painted = detail::arm::cell_sums::most_cells * word_bits;
    check_width(widest_painted);
    check_width(widest_painted + 1);
}

void check_shifts() {
    seeded_random random{2};
    for (const detail::change_shift& shift : detail::t4::mode_groups.shifts) {
        for (int trial = 0; trial < 40; ++trial) {
            std::array<column, 5> from{static_cast<column>(random.below(1U << 30)) - 1};
            for (std::size_t i = 1; i < from.size(); ++i) {
                from[i] = from[i - 1] + static_cast<column>(random.below(trial < 30 ? 8 : 99'999));
            }
            std::array<column, 4> moved{};
            std::array<column, 4> expected{};
            require(shift_changes_with(neon_tag{}, &from[1], shift, moved.data()) ==
                        detail::shift_changes_portably(&from[1], shift, expected.data()),
                    "both flag the same runs");
            require(moved == expected, "both shift changes alike");
        }
    }
}

bytes encoded(const bilevel_image& page, const fax_options& options) {
    vector_sink sink;
    bit_writer out{sink};
    fax_encoder encoder{page.width(), options, out};
    encoder.put_rows(page);
    encoder.finish();
    require(out.finish().has_value(), "a page is encoded", page.width());
    return sink.bytes;
}

bool decodes_to(const bilevel_image& page, const bytes& coded, const fax_options& options) {
    bilevel_image decoded{page.size()};
    fax_decoder decoder{page.width(), options};
    decoder.feed(coded);
    decoder.finish();
    return decoder.next_rows(decoded).has_value() && decoded == page;
}

/// The golden streams' pictures are too narrow for some of the kernels. These are not.
void check_pages() {
    for (const std::size_t width : {517U, 1728U, 2481U}) {
        const extent size{width, 60};
        for (const bilevel_image& page :
             {strokes(size, 1), scanned_print(size, 2), noise(size, 0.3, 3)}) {
            for (const int k : {-1, 0, 4}) {
                const fax_options neon{.format = {.k = k}};
                const fax_options portable{.format = {.k = k}, .kernels = kernels::portable};
                const bytes coded = encoded(page, portable);
                require(encoded(page, neon) == coded, "both write the same stream", width);
                require(decodes_to(page, coded, neon), "NEON decodes the page", width);
                require(decodes_to(page, coded, portable), "portable decodes the page", width);
            }
        }
    }
}

} // namespace

int main() {
    check_choice();
    check_rows();
    check_shifts();
    check_pages();
    std::puts("The NEON kernels agree with the portable ones");
}
