#include "writer.hpp"

#include "base/failure.hpp"

#include <pelpipe/io/pnm.hpp>

#include <utility>

namespace pelpipe::cli {
namespace {

class pnm_page_writer : public page_writer {
public:
    explicit pnm_page_writer(output_file& file) : file_(&file) {}

    ordered_step prepare(page picture, const any_pipeline* /*chain*/) override {
        return [this, image = std::move(picture.image)] {
            std::visit([&](auto pels) { check(write_pnm(pels, *file_)); }, view_of(image));
        };
    }

private:
    output_file* file_;
};

} // namespace

std::unique_ptr<page_writer> make_pnm_writer(const write_context& to) {
    return std::make_unique<pnm_page_writer>(to.file);
}

} // namespace pelpipe::cli
