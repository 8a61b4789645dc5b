#include "writer.hpp"

#include "base/failure.hpp"

#include <pelpipe/io/jbig2_file.hpp>

#include <deque>
#include <utility>

namespace pelpipe::cli {
namespace {

/// The file's header counts the pages, so their streams wait for the last one.
class jbig2_page_writer : public page_writer {
public:
    explicit jbig2_page_writer(output_file& file) : file_(&file) {}

    ordered_step prepare(page picture, const any_pipeline* chain) override {
        return [this, size = picture.size(), density = picture.resolution,
                stream = checked(chain->encode(view_of(picture.image)))]() mutable {
            pages_.push_back({size, {{size, streams_.emplace_back(std::move(stream))}}, density});
        };
    }

    void finish() override { (*file_)(checked(write_jbig2(pages_))); }

private:
    output_file* file_;
    std::deque<std::vector<std::uint8_t>> streams_;
    std::vector<jbig2_page> pages_;
};

} // namespace

std::vector<std::uint8_t> embedded_jbig2_bytes(const page& picture, const any_pipeline& chain) {
    const std::vector<std::uint8_t> stream = checked(chain.encode(view_of(picture.image)));
    const jbig2_page coded{picture.size(), {{picture.size(), stream}}, picture.resolution};
    return checked(write_jbig2({&coded, 1}, {.organisation = jbig2_organisation::embedded}));
}

std::unique_ptr<page_writer> make_jbig2_writer(const write_context& to) {
    return std::make_unique<jbig2_page_writer>(to.file);
}

} // namespace pelpipe::cli
