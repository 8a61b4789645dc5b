#include "files.hpp"

#include <sys/wait.h>

#include <cstdlib>
#include <fstream>
#include <stdexcept>

namespace pelpipe::support {

std::vector<std::uint8_t> read_file(const std::filesystem::path& path) {
    std::vector<std::uint8_t> bytes(std::filesystem::file_size(path));
    std::ifstream file{path, std::ios::binary};
    if (!file.read(reinterpret_cast<char*>(bytes.data()), std::ssize(bytes))) {
        throw std::runtime_error("cannot read " + path.string());
    }
    return bytes;
}

void write_file(const std::filesystem::path& path, std::span<const std::uint8_t> bytes) {
    write_file(path, std::string_view{reinterpret_cast<const char*>(bytes.data()), bytes.size()});
}

void write_file(const std::filesystem::path& path, std::string_view text) {
    if (!(std::ofstream{path, std::ios::binary} << text << std::flush)) {
        throw std::runtime_error("cannot write " + path.string());
    }
}

bool has_program(const std::string& name) {
    return std::system(("command -v '" + name + "' > /dev/null").c_str()) == 0;
}

scratch_folder::scratch_folder() {
    std::string name = (std::filesystem::temp_directory_path() / "pelpipe-XXXXXX").string();
    if (mkdtemp(name.data()) == nullptr) {
        throw std::runtime_error("cannot make " + name);
    }
    path_ = name;
}

scratch_folder::~scratch_folder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
}

scratch_folder::outcome scratch_folder::run(const std::string& command) const {
    const std::string line =
        "cd '" + path_.string() + "' && { " + command + "\n} > .stdout 2> .stderr < /dev/null";
    const int status = std::system(line.c_str());
    const auto text = [&](const char* name) {
        const std::vector<std::uint8_t> bytes = read_file(path_ / name);
        return std::string{bytes.begin(), bytes.end()};
    };
    return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, text(".stdout"), text(".stderr")};
}

} // namespace pelpipe::support
