#pragma once

// Opt-in: this header needs Google Benchmark, so <pelpipe/pelpipe.hpp> leaves it out.

#include <pelpipe/lab/compare.hpp>

#include <benchmark/benchmark.h>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace pelpipe {

namespace detail {

/// One pipeline on the pictures of its kind. An iteration covers them all, because looping on one
/// picture trains the branch predictor.
class pipeline_benchmark {
public:
    pipeline_benchmark(any_pipeline chain, std::shared_ptr<const std::vector<any_image>> pictures)
        : chain_(std::move(chain)), pictures_(std::move(pictures)) {
        for (const any_image& picture : *pictures_) {
            if (type_of(view_of(picture)) == chain_.input()) {
                pages_.push_back(view_of(picture));
            }
        }
    }

    [[nodiscard]] bool has_pages() const noexcept { return !pages_.empty(); }

    void time_encoding(benchmark::State& state) {
        if (prepare(state)) {
            time(state, [&](std::size_t page) { return chain_.encode(pages_[page]); });
        }
    }

    void time_decoding(benchmark::State& state) {
        if (!prepare(state)) {
            return;
        }
        std::vector<result<std::vector<std::uint8_t>>> streams;
        streams.reserve(pages_.size());
        for (const any_view& page : pages_) {
            streams.push_back(chain_.encode(page));
        }
        time(state, [&](std::size_t page) {
            return streams[page]
                       ? chain_.decode(*streams[page], size_of(pages_[page]), limits::none())
                       : streams[page].error();
        });
    }

private:
    /// Verifies the round trips once, and only if a filter selects this pipeline.
    bool prepare(benchmark::State& state) {
        if (!verified_) {
            verified_ = compare_pipelines({&chain_, 1}, pages_, {}, {});
        }
        if (!verified_->failures.empty()) {
            state.SkipWithError(verified_->failures.front().c_str());
        }
        return verified_->failures.empty();
    }

    template <std::invocable<std::size_t> Work>
    void time(benchmark::State& state, Work work) const {
        while (state.KeepRunning()) {
            for (std::size_t page = 0; page < pages_.size(); ++page) {
                auto made = work(page);
                benchmark::DoNotOptimize(made);
                if (!made) {
                    state.SkipWithError(made.error().message);
                    return;
                }
            }
        }
        const pipeline_score& score = verified_->scores.front();
        state.counters["pels"] = {static_cast<double>(score.pels),
                                  benchmark::Counter::kIsIterationInvariantRate};
        state.counters["bytes"] = static_cast<double>(score.bytes);
        state.counters["bits_per_pel"] = score.bits_per_pel();
        // JSON has no infinity, and Google Benchmark's CSV needs the same counters in every row.
        state.counters["psnr_db"] = score.exact() ? 0 : score.psnr_db();
        state.SetLabel(score.exact() ? "exact" : "lossy");
    }

    any_pipeline chain_;
    std::shared_ptr<const std::vector<any_image>> pictures_;
    std::vector<any_view> pages_;
    std::optional<comparison> verified_;
};

} // namespace detail

/// Registers "encode/NAME" and "decode/NAME", each after `prefix`, for every pipeline that takes
/// some of the pictures. It keeps copies of both. It fails, and registers nothing, if there is
/// nothing to measure or no pipeline takes one of the pictures.
template <detail::some_pictures Pictures>
status register_benchmarks(std::span<const any_pipeline> pipelines, const Pictures& pictures,
                           std::string_view prefix = {}) {
    const std::vector<any_view> pages = detail::views_of(pictures);
    if (const status ready = detail::check_comparable(pipelines, pages); !ready) {
        return ready;
    }
    const auto copies = std::make_shared<std::vector<any_image>>();
    for (const any_view& page : pages) {
        if (const auto* const gray = std::get_if<gray_view>(&page)) {
            copies->emplace_back(gray_image{*gray});
        } else {
            copies->emplace_back(bilevel_image{*std::get_if<bilevel_view>(&page)});
        }
    }
    for (const any_pipeline& chain : pipelines) {
        const auto timer = std::make_shared<detail::pipeline_benchmark>(chain, copies);
        const auto name = [&](const char* job) {
            return std::string{prefix}.append(job).append(chain.name());
        };
        if (timer->has_pages()) {
            benchmark::RegisterBenchmark(name("encode/").c_str(), [timer](benchmark::State& state) {
                timer->time_encoding(state);
            });
            benchmark::RegisterBenchmark(name("decode/").c_str(), [timer](benchmark::State& state) {
                timer->time_decoding(state);
            });
        }
    }
    return {};
}

} // namespace pelpipe
