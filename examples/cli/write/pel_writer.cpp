#include "writer.hpp"

#include "base/failure.hpp"

#include <pelpipe/io/pel.hpp>

namespace pelpipe::cli {
namespace {

class pel_page_writer : public page_writer {
public:
    explicit pel_page_writer(output_file& file) : pel_(file) {}

    ordered_step prepare(page picture, const any_pipeline* chain) override {
        return [this, chain, size = picture.size(), density = picture.resolution,
                stream = checked(chain->encode(view_of(picture.image)))] {
            check(pel_.add({chain->name(), size, density, stream}));
        };
    }

    void finish() override { check(pel_.finish()); }

private:
    pel_writer<output_file> pel_;
};

} // namespace

std::unique_ptr<page_writer> make_pel_writer(const write_context& to) {
    return std::make_unique<pel_page_writer>(to.file);
}

} // namespace pelpipe::cli
