// Runs one twin of one case, or prints the message that its faulty twin must stop with.

#include "precondition.hpp"

#include <cstdio>
#include <cstdlib>
#include <string_view>

#ifdef NDEBUG
#error "These tests need assertions"
#endif

int main(int argc, char** argv) {
    for (const preconditions::precondition* each : preconditions::precondition::all()) {
        if (argc != 3 || each->name != argv[1]) {
            continue;
        }
        const std::string_view action = argv[2];
        if (action == "message") {
            std::fwrite(each->message.data(), 1, each->message.size(), stdout);
            return EXIT_SUCCESS;
        }
        if (action == "faulty" || action == "sound") {
            const bool finished = action == "faulty" ? each->faulty() : each->sound();
            return finished ? EXIT_SUCCESS : EXIT_FAILURE;
        }
    }
    std::fputs("usage: preconditions CASE faulty|sound|message\n", stderr);
    return EXIT_FAILURE;
}
