#include "dithering_peers.hpp"

#include "files.hpp"

#include <sstream>
#include <stdexcept>
#include <string>

namespace pelpipe::support {

bool has_dithering_peers() {
    return has_program("convert") && has_program("pamditherbw") && has_program("gs");
}

bilevel_image dithered_by(const dithering_peer& peer, const gray_image& picture) {
    const scratch_folder folder;
    std::string pgm =
        "P5 " + std::to_string(picture.width()) + " " + std::to_string(picture.height()) + " 255\n";
    pgm.append(picture.pels().begin(), picture.pels().end());
    write_file(folder / "in.pgm", pgm);
    const auto ran = folder.run("pnmtops -noturn -nocenter -imagewidth 4 in.pgm > in.ps && " +
                                std::string{peer.command} + " | pamtopnm");
    std::istringstream pbm{ran.out};
    std::string magic;
    extent size;
    pbm >> magic >> size.width >> size.height;
    if (ran.status != 0 || magic != "P4") {
        throw std::runtime_error(peer.name + (" failed: " + ran.err));
    }
    pbm.get();
    bilevel_image page{size};
    pbm.read(reinterpret_cast<char*>(page.data()),
             static_cast<std::streamsize>(page.bytes().size()));
    return page;
}

} // namespace pelpipe::support
