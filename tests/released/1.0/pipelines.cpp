#include "check.hpp"
#include "fixtures.hpp"

#include <pelpipe/pelpipe.hpp>

#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <variant>
#include <vector>

namespace released {
namespace {

template <class Kind, class... Pipelines>
constexpr bool all_take = ((picture_coder<Pipelines> && coder_of<Pipelines, Kind>) && ...);

static_assert(
    all_take<bit_plane, g3_1d, g3_2d, g4, jbig2, archive, mounts::bridged, mounts::drop_first,
             mounts::drop_last, mounts::error_runs, mounts::extended, mounts::ordered,
             mounts::ordered_white, mounts::plain_runs, mounts::two_codes, johnsen::adaptive,
             johnsen::read_16x1, johnsen::read_16x1_snake, johnsen::read_16x4_bayer8,
             johnsen::read_4x4, johnsen::read_8x2, johnsen::runs_2x8, johnsen::runs_4x4,
             judice::fourth_line, judice::interleave_1d, judice::interleave_2d,
             judice::interleave_2d_read, survey::cheydleur, survey::golomb, survey::michel,
             survey::wholey, survey::wyle>);
static_assert(
    all_take<sample_plane, lossless_gray, scan, gharavi::composite, gharavi::composite_2d,
             gharavi::composite_complemented, gharavi::composite_complemented_half,
             gharavi::composite_exchanged, gharavi::composite_exchanged_half,
             gharavi::composite_half, gharavi::composite_plain, gharavi::composite_plain_half,
             gharavi::gray, gharavi::gray_complemented, gharavi::gray_complemented_half,
             gharavi::gray_exchanged, gharavi::gray_exchanged_half, gharavi::gray_half,
             gharavi::gray_plain, gharavi::gray_plain_half, gharavi::gray_trained, survey::cherry,
             survey::cunningham_3x3, survey::cunningham_5x5, survey::dpcm, survey::fourier_energy,
             survey::fourier_mask, survey::gabor_hill, survey::gouriet, survey::graham_alternate,
             survey::graham_contour, survey::graham_contour_laplacian, survey::graham_dpcm,
             survey::harrison_above, survey::harrison_circular, survey::harrison_planar,
             survey::harrison_slope, survey::julesz, survey::kretzmer_four_band,
             survey::kretzmer_two_band, survey::kubba, survey::newell_geddes, survey::oliver,
             survey::oneal, survey::pcm, survey::pcm_filtered, survey::pcm_gray_code,
             survey::pcm_half_rate, survey::pcm_huffman, survey::pcm_log,
             survey::pcm_noise_feedback, survey::pcm_random_scan, survey::roberts,
             survey::schreiber_conditional, survey::schreiber_knapp, survey::synthetic_highs>);
static_assert(all_take<sample_plane, near_lossless_gray<3>, survey::area_lows<4>>);

static_assert(state_predictor<mounts::table_i> && state_predictor<mounts::predictor>);
static_assert(stage_before<mounts::ordering, bit_a_pel> && segmenter<gharavi::vote>);
static_assert(sample_predictor<gharavi::weighted_abc> && plain_quantizer<gharavi::seven_levels>);
static_assert(ranking<fixed_ranking<gharavi::table_ii>> && gharavi::table_ii.levels == 7);
static_assert(stage_before<gharavi::plain_words, mh> &&
              stage_before<gharavi::complemented_words, mh>);
static_assert(sample_predictor<survey::line_above> && sample_predictor<survey::slope>);
static_assert(sample_predictor<survey::planar> && sample_predictor<survey::circular>);
static_assert(stage_before<survey::uniform<6>, survey::binary>);
static_assert(stage_before<survey::six_bit_errors<survey::planar>, survey::statistical>);
static_assert(stage_before<survey::tapered_errors<survey::slope>, byte_a_symbol>);
static_assert(stage_before<survey::staircase, byte_a_sample>);
static_assert(coder_of<survey::corrections<22>, subband_plane> &&
              plain_quantizer<survey::gaussian_levels>);

template <class Wanted, auto... Names, class... Pipelines, auto... Sources>
constexpr bool lists(preset_list<preset<Names, Pipelines, Sources>...> /*list*/) {
    return (std::same_as<Pipelines, Wanted> || ...);
}

static_assert(lists<g4>(ccitt_presets{}) && lists<jbig2>(jbig2_presets{}) &&
              lists<archive>(archive_presets{}));
static_assert(lists<scan>(scan_presets{}) && lists<mounts::ordered>(mounts_presets{}));
static_assert(lists<judice::fourth_line>(johnsen_presets{}) &&
              lists<gharavi::gray>(gharavi_presets{}));
static_assert(lists<survey::pcm>(survey_presets{}) && lists<scan>(all_presets{}));

/// A user's stage, which also writes a byte of its own.
struct negative {
    using input = bit_plane;
    using output = bit_plane;
    std::uint8_t mark = 0xAA;

    static void flip(mutable_bilevel_view page) {
        for (std::size_t y = 0; y < page.height(); ++y) {
            invert_row(page.row(y), page.width());
        }
    }

    void encode(bilevel_view page, bit_writer& out, const coder_of<output> auto& next) const {
        out.put(mark, 8);
        if (out.metering()) {
            out.add_entropy(4);
        }
        bilevel_image copy{page};
        flip(copy);
        next.encode(copy, out);
    }

    status decode(bit_reader& in, mutable_bilevel_view page,
                  const coder_of<output> auto& next) const {
        if (in.get(8) != mark) {
            return in.fault(errc::bad_table, "another mark", 0);
        }
        const status done = next.decode(in, page);
        flip(page);
        return done;
    }
};

struct row_by_row : bit_a_pel {
    struct rows {
        std::size_t width;
        bit_writer* out;
        void put_row(std::span<const std::uint8_t> row) const {
            bit_a_pel::encode({row.data(), {width, 1}}, *out);
        }
        void finish() const {}
    };
    static rows row_encoder(std::size_t width, bit_writer& out) { return {width, &out}; }
};

using mine = pipeline<negative, bit_a_pel>;
struct my_fax : pipeline<negative, mmr> {};

static_assert(stage<negative> && stage_before<negative, bit_a_pel>);
static_assert(coder<bit_a_pel> && coder<byte_a_symbol> && coder_of<byte_a_sample, sample_plane>);
static_assert(pipeline_link<negative> && pipeline_link<bit_a_pel> && pipeline_link<mine>);
static_assert(picture_coder<byte_a_sample> && bilevel_coder<mine> && row_coder<row_by_row>);
static_assert(fax_compatible<my_fax> && fax_compatible<g4> && lossy_policy<scan>);
static_assert(coder<pipeline<negative, mine>>);
static_assert(std::same_as<view_for<mine>, bilevel_view> &&
              std::same_as<image_for<scan>, gray_image>);
static_assert(std::same_as<mutable_view_for<mine>, mutable_bilevel_view>);

constexpr mine marked{{.mark = 0x11}, {}};
constexpr limits tiny{.max_width = 4, .max_page_bytes = 1};

void coding() {
    const bilevel_image page = bar_page();
    const octets plain = encode<mine>(page);
    const octets coded = encode(page, marked);
    CHECK(plain == octets{0xAA, 0xC7, 0xC7} && coded == octets{0x11, 0xC7, 0xC7});
    CHECK(encode<mine>(bilevel_image{}).empty());

    octets buffer(3);
    const result<std::size_t> used = encode_into<mine>(page, buffer);
    CHECK(used && *used == 3 && buffer == plain);
    CHECK(encode_into(page, buffer, marked) && buffer == coded);
    CHECK(fails_with(encode_into<mine>(page, std::span{buffer}.first(2)), errc::buffer_too_small));
    vector_sink sink;
    CHECK(encode_to<mine>(page, sink) && encode_to(page, sink, marked) && sink.bytes.size() == 6);

    const auto is_page = [&](const result<bilevel_image>& back) { return back && *back == page; };
    CHECK(is_page(decode<mine>(plain, {8, 2})) && is_page(decode<mine>(plain, {8, 2}, limits{})));
    CHECK(is_page(decode(coded, {8, 2}, marked)) && is_page(decode<mine>(coded, {8, 2}, marked)));
    CHECK(is_page(decode(coded, {8, 2}, limits{}, marked)));
    CHECK(fails_with(decode<mine>(plain, {8, 2}, tiny), errc::limit_exceeded));
    CHECK(fails_with(decode<mine>(plain, {8, 3}), errc::truncated));
    CHECK(fails_with(decode<mine>(plain, {0, 0}), errc::invalid_argument));
    bilevel_image target{page.size()};
    CHECK(decode_into<mine>(plain, target) && target == page && decode_into(coded, target, marked));

    const result<measurement> cost = measure<mine>(page);
    CHECK(cost && cost->bytes == 3 && about(cost->bits_per_pel, 1.5) && measure(page, marked));
    CHECK(cost && about(cost->entropy_bits_per_pel, 0.25) && std::isinf(cost->psnr_db));
}

void ranges_of_bits() {
    const auto gives = [](const result<octets>& coded, const octets& wanted) {
        return coded && *coded == wanted;
    };
    const std::vector<bool> flags{true, false, false, true, true, true};
    const result<bilevel_image> packed = pack_picture(flags, {3, 2});
    CHECK(packed && *packed == page_from({3, 2}, {0x80, 0xE0}));
    CHECK(gives(encode<mine>(flags, {3, 2}), {0xAA, 0x60}));
    CHECK(gives(encode(flags, {3, 2}, marked), {0x11, 0x60}));
    vector_sink sink;
    CHECK(encode_to<row_by_row>(flags, {3, 2}, sink) && encode_to(flags, {3, 2}, sink, marked));
    CHECK(sink.bytes == octets{0x9C, 0x11, 0x60});

    // The length comes first, as 0 and 6 in gamma code.
    const octets bare = spelt("1 00111  10101010  011000");
    CHECK(gives(encode_bits<mine>(flags), bare));
    const result<std::vector<bool>> back = decode_bits<mine>(bare);
    CHECK(back && *back == flags && decode_bits<mine>(bare, limits{}));
    const result<octets> other = encode_bits(flags, marked);
    CHECK(other && decode_bits(*other, limits{}, marked));
}

void carried_pages() {
    const bilevel_image page = bar_page();
    const result<carried_picture> carried = to_fax_page<my_fax>(page);
    CHECK(carried && carried->size == page.size() && carried->side_data == octets{0xAA});
    CHECK(carried && carried->page == page_from({8, 2}, {0xC7, 0xC7}) &&
          to_fax_page(page, my_fax{}));
    const result<bilevel_image> back = from_fax_page<my_fax>(*carried);
    CHECK(back && *back == page && from_fax_page(*carried, limits{}, my_fax{}));
    CHECK(fails_with(from_fax_page<my_fax>(*carried, tiny), errc::limit_exceeded));
}

void chosen_at_run_time() {
    const std::vector<any_pipeline> known =
        make_any_pipelines(preset_list<preset<"fax", my_fax, "my book">>{} +
                           preset_list<preset<"raw", byte_a_sample, "">>{});
    CHECK(known.size() == 2 && find_pipeline(known, "raw") == &known[1] &&
          find_pipeline(known, "none") == nullptr);
    const any_pipeline& chain = known[0];
    CHECK(chain.name() == "fax" && chain.source() == "my book" && !chain.lossy());
    CHECK(chain.input() == picture_type::bilevel && known[1].input() == picture_type::gray);
    CHECK(chain.format() == mmr::format && !known[1].format() && !chain.encode(ramp_photo()));

    const any_image image = bar_page();
    const any_view view = view_of(image);
    CHECK(size_of(view) == extent{8, 2} && std::get<bilevel_view>(view)(2, 0));
    const auto is_page = [](const result<any_image>& back) {
        return back && std::get<bilevel_image>(*back) == bar_page();
    };
    const result<octets> coded = chain.encode(view);
    CHECK(coded && is_page(chain.decode(*coded, {8, 2})) && !chain.decode(*coded, {8, 2}, tiny));
    CHECK(chain.measure(view)->bytes == coded->size());
    const result<carried_picture> carried = chain.to_fax_page(view);
    CHECK(carried && is_page(chain.from_fax_page(*carried)) &&
          !chain.from_fax_page(*carried, tiny));
    CHECK(fails_with(known[1].to_fax_page(ramp_photo()), errc::unsupported));

    CHECK(make_any_pipeline<mine>("a").name() == "a" &&
          make_any_pipeline<mine>("a", "b").source() == "b");
    CHECK(make_any_pipeline<mine>("a", "b", marked).encode(view)->front() == 0x11);
}

void parts_of_presets() {
    const std::array pictures{ramp_photo()};
    const result<ranking_table> table = train_ranking(gharavi::gray_dpcm{}, pictures);
    CHECK(table && table->levels == 7);

    const segmented<gharavi::vote, gharavi::gray_plain> by_lines{.segmenter = {.dark = 40},
                                                                 .gray = {}};
    const segmented deduced{picture_regions{}, gharavi::gray_half{}};
    const layered layers{by_lines.segmenter, g4{}, lossless_gray{}};
    static_assert(all_take<sample_plane, decltype(by_lines), decltype(deduced), decltype(layers)>);
    CHECK(layers.segmenter.dark == 40);
}

} // namespace

void pipelines() {
    coding();
    ranges_of_bits();
    carried_pages();
    chosen_at_run_time();
    parts_of_presets();
}

} // namespace released
