#include "leftovers.hpp"
#include "pdf_file.hpp"
#include "scanned_page.hpp"

#include <qpdf/QPDF.hh>
#include <qpdf/QPDFExc.hh>

#include <stdexcept>

namespace pelpipe::cli {
namespace pdf {
namespace {

constexpr std::string_view header = "%PDF-";
constexpr std::string_view end_marker = "%%EOF";
constexpr std::string_view white_space{" \t\r\n\f\0", 6};
constexpr std::size_t nowhere = std::string_view::npos;

/// qpdf seeks the end of a file only in its last kilobyte, and cannot rebuild a table that is a
/// stream. So a long tail that holds no objects, such as padding, is taken off.
std::string_view without_long_tail(std::string_view bytes) {
    constexpr std::size_t longest_tail = 512;
    const std::size_t end = bytes.rfind(end_marker);
    return end != nowhere && bytes.size() - end > longest_tail && bytes.find("obj", end) == nowhere
               ? bytes.substr(0, end + end_marker.size())
               : bytes;
}

void open_file(QPDF& file, std::string_view bytes) {
    file.setSuppressWarnings(true);
    try {
        file.processMemoryFile("PDF", bytes.data(), bytes.size());
    } catch (const QPDFExc& problem) {
        throw std::runtime_error(problem.getErrorCode() == qpdf_e_password
                                     ? "the PDF file needs a password; qpdf --decrypt removes it"
                                     : "the PDF file cannot be read: " +
                                           problem.getMessageDetail());
    } catch (const std::runtime_error& problem) {
        throw std::runtime_error(std::string{"the PDF file cannot be read: "} + problem.what());
    }
}

/// qpdf warns of much that it mends exactly, such as offsets and lengths. This is the first warning
/// since the last call at which it has had to guess what an object holds.
std::optional<finding> garbled_object(QPDF& file) {
    for (const QPDFExc& warning : file.getWarnings()) {
        const std::string& detail = warning.getMessageDetail();
        for (const char* const guess : {"treating", "fake key", "too many errors"}) {
            if (warning.getErrorCode() == qpdf_e_damaged_pdf && detail.find(guess) != nowhere) {
                return finding{finding::damage, "a PDF object is damaged: " + detail};
            }
        }
    }
    return std::nullopt;
}

/// qpdf's own list takes a lost page for an empty one, and gives up on a tree that loops.
class page_tree {
public:
    page_tree(const object& root, finding_list& findings) : findings_(&findings) {
        add(root, 0);
        const auto stated = static_cast<std::size_t>(std::max(root["/Count"].integer(), 0));
        if (broken_ || stated > pages.size()) {
            findings.add(finding::damage,
                         "the PDF file has lost pages: it has " + std::to_string(pages.size()) +
                             (stated > pages.size() ? " of " + std::to_string(stated)
                                                    : " and a broken list of them"));
        }
    }

    std::vector<object> pages;

private:
    void add(const object& node, int depth) {
        const object kids = node["/Kids"];
        if (!kids.exists() && node.is_dictionary() && !node["/Type"].is("/Pages")) {
            pages.push_back(node);
        } else if (!kids.is_array() || depth == object::max_tree_depth || !is_new(node) ||
                   !is_new(kids)) {
            broken_ = true;
        } else {
            report_page_tree_entries(node, *findings_);
            for (const object& kid : kids.items()) {
                add(kid, depth + 1);
            }
        }
    }

    bool is_new(const object& met) {
        return !met.handle().isIndirect() || seen_.insert(met.handle().getObjGen()).second;
    }

    finding_list* findings_;
    std::set<QPDFObjGen> seen_;
    bool broken_ = false;
};

std::size_t last_object_offset(QPDF& file) {
    qpdf_offset_t last = 0;
    for (const auto& [number, entry] : file.getXRefTable()) {
        last = std::max(last, entry.getType() == 1 ? entry.getOffset() : 0);
    }
    return static_cast<std::size_t>(last);
}

/// Reports whatever follows the end of the document. A repair has taken in all objects there.
void report_appendix(std::string_view bytes, QPDF& file, bool repaired, finding_list& findings) {
    const std::size_t from = repaired ? 0 : last_object_offset(file);
    std::size_t after = nowhere;
    for (std::size_t end = bytes.find(end_marker, from); end != nowhere;
         end = bytes.find(end_marker, end + 1)) {
        after = bytes.find_first_not_of(white_space, end + end_marker.size());
        if (after != nowhere && bytes.substr(after, header.size()) == header) {
            findings.add(finding::damage,
                         "several PDF files are run together, and only one is read");
        }
    }
    if (!repaired && bytes.find(" 0 obj", after) != nowhere &&
        bytes.find(header, after) == nowhere) {
        findings.add(finding::damage, "the PDF file's last update is cut short, and is left out");
    } else if (after != nowhere) {
        findings.add(finding::loss, "the bytes after the end of the PDF file are left out");
    }
}

} // namespace
} // namespace pdf

std::optional<std::size_t> find_pdf_header(std::string_view bytes) {
    constexpr std::size_t most_before = 1 << 16; // Room for the headers of mail, HTTP or a printer.
    constexpr std::size_t tar_signature_at = 257;
    const std::size_t start = bytes.substr(0, most_before).find(pdf::header);
    if (start == 0 || start == pdf::nowhere) {
        return start == 0 ? std::optional{start} : std::nullopt;
    }
    const std::string_view before = bytes.substr(0, start);
    const std::string_view rest = bytes.substr(start + pdf::header.size());
    const bool archive = before.find("PK\3\4") == 0 || before.find("!<arch>") == 0 ||
                         before.find("ustar", tar_signature_at) == tar_signature_at;
    const bool versioned = rest.find('.') == 1 && (rest[0] == '1' || rest[0] == '2');
    return !archive && versioned && rest.find("endobj") != pdf::nowhere ? std::optional{start}
                                                                        : std::nullopt;
}

struct pdf_input::state {
    QPDF file;
    std::vector<pdf::object> pages;
    pdf::optional_content layers;
    pdf::finding_list findings;
    pdf::used_pictures pictures;
    std::size_t pages_read = 0;
};

pdf_input::pdf_input(std::string_view bytes) : state_(std::make_shared<state>()) {
    QPDF& file = state_->file;
    pdf::finding_list& findings = state_->findings;
    const std::size_t start = find_pdf_header(bytes).value_or(0);
    if (bytes.find_first_not_of(pdf::white_space) < start) {
        findings.add(finding::loss, "the bytes before the PDF header are left out");
    }
    bytes.remove_prefix(start);
    pdf::open_file(file, pdf::without_long_tail(bytes));
    const bool repaired = !file.getWarnings().empty();
    if (repaired) {
        findings.add(finding::note, "the PDF file's cross-reference table or trailer is repaired");
    }
    const pdf::object trailer{file.getTrailer()};
    state_->pages = pdf::page_tree{trailer["/Root"]["/Pages"], findings}.pages;
    if (const std::optional<finding> garbled = pdf::garbled_object(file)) {
        findings.add(garbled->what, garbled->text);
    }
    state_->layers = pdf::optional_content{trailer["/Root"]};
    pdf::report_document_entries(trailer, findings);
    if (trailer["/Prev"].exists() && !file.isLinearized()) {
        findings.add(finding::loss, "the file's earlier revisions are left out");
    }
    pdf::report_appendix(bytes, file, repaired, findings);
}

std::size_t pdf_input::page_count() const { return state_->pages.size(); }

const std::vector<finding>& pdf_input::findings() const { return state_->findings.all(); }

pdf_page pdf_input::page(std::size_t index, const pdf_limits& allowed) {
    state_->file.getWarnings(); // The earlier ones are not this page's.
    pdf_page read =
        pdf::read_scanned_page(state_->pages.at(index), state_->layers, allowed, state_->pictures);
    if (const std::optional<finding> garbled = pdf::garbled_object(state_->file)) {
        read.findings.push_back(*garbled);
    }
    if (++state_->pages_read == page_count()) {
        pdf::finding_list others;
        state_->pictures.report_others(state_->file, others);
        read.findings.insert(read.findings.end(), others.all().begin(), others.all().end());
    }
    return read;
}

} // namespace pelpipe::cli
