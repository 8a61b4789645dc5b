#pragma once

#include "command_shell.hpp"

#include <string>
#include <vector>

namespace pelpipe::support {

/// Draws the image /I over all of a page that is as large as a.pbm.
inline const std::string draw_scan = " q 203 0 0 61 0 0 cm /I Do Q ";

inline std::string pdf_stream(const std::string& entries, const std::string& data) {
    return "<< " + entries + " /Length " + std::to_string(data.size()) + " >>\nstream\n" + data +
           "\nendstream";
}

inline std::string pdf_form(const std::string& entries, const std::string& content) {
    return pdf_stream("/Subtype /Form " + entries, content);
}

/// The parts of a PDF file of one page. As they start, the page shows a.pbm at 72 dpi.
struct pdf_parts {
    std::string content = draw_scan;
    std::string media = "/MediaBox [0 0 203 61]";
    std::string page{};
    std::string tree = "/Kids [3 0 R] /Count 1";
    std::string catalog{};
    std::string trailer{};
    std::string resources{};
    std::string size = "/Width 203 /Height 61";
    std::string image = "/ColorSpace /DeviceGray /BitsPerComponent 1 /Decode [1 0]";
    std::string data = "a.bits"; ///< The file that holds the image's data.
    /// They are numbered from 6, and the first two are the XObjects /X and /Y.
    std::vector<std::string> objects{};
};

/// A shell that can make PDF files. a.bits and g.bytes hold the pels of a.pbm and g.pgm.
class pdf_shell : public command_shell {
public:
    static constexpr const char* tools = "the command, qpdf, MuPDF, Ghostscript and netpbm";
    static bool has_tools() { return has({"qpdf", "mutool", "gs", "pamcut"}); }

    pdf_shell() { ok("tail -c 1586 a.pbm > a.bits; tail -c 3600 g.pgm > g.bytes"); }

    /// Writes in.pdf.
    void make(const pdf_parts& parts) const {
        std::vector<std::string> objects{
            "<< /Type /Catalog /Pages 2 0 R " + parts.catalog + " >>",
            "<< /Type /Pages " + parts.tree + " >>",
            "<< /Type /Page /Parent 2 0 R /Contents 4 0 R " + parts.media + " " + parts.page +
                " /Resources << /XObject << /I 5 0 R /X 6 0 R /Y 7 0 R >> /Font << /F << /Type "
                "/Font /Subtype /Type1 /BaseFont /Helvetica >> >> " +
                parts.resources + " >> >>",
            pdf_stream("", parts.content),
            pdf_stream("/Subtype /Image " + parts.size + " " + parts.image, text(parts.data))};
        objects.insert(objects.end(), parts.objects.begin(), parts.objects.end());
        objects.resize(std::max<std::size_t>(objects.size(), 7), "null");
        const std::string count = std::to_string(objects.size() + 1);
        std::string file = "%PDF-1.7\n";
        std::string table = "xref\n0 " + count + "\n0000000000 65535 f \n";
        for (std::size_t i = 0; i < objects.size(); ++i) {
            const std::string offset = std::to_string(file.size());
            table += std::string(10 - offset.size(), '0') + offset + " 00000 n \n";
            file += std::to_string(i + 1) + " 0 obj\n" + objects[i] + "\nendobj\n";
        }
        write_file(*this / "in.pdf", file + table + "trailer\n<< /Root 1 0 R /Size " + count + " " +
                                         parts.trailer + " >>\nstartxref\n" +
                                         std::to_string(file.size()) + "\n%%EOF\n");
    }

    /// Has Ghostscript apply PostScript filters, of which the last named is applied first.
    void encode(const std::string& from, const std::string& filters, const std::string& to) const {
        ok("gs -q -dNODISPLAY -dBATCH -c '/in (%stdin) (r) file def mark (%stdout) (w) file " +
           filters +
           " { in read { 1 index exch write } { exit } ifelse } loop"
           " counttomark { closefile } repeat' < " +
           from + " > " + to);
    }

    /// `decode` must give this status and message, and the picture that `wanted` prints.
    void gives(int status, const std::string& wanted, const std::string& message = "") const {
        expect(status, std::string{"pelpipe decode "} + (status == 0 ? "" : "-q ") + "in.pdf o.pgm",
               message);
        ok(wanted + " | pamdepth 255 | pamtopnm | cmp - o.pgm");
    }

    /// `decode` must succeed with the very picture that MuPDF draws.
    void matches_mupdf(const std::string& message = "") const { gives(0, mupdf, message); }

    void is_refused(const std::string& reason) const {
        expect(1, "pelpipe decode in.pdf o.pgm", reason);
    }

    /// `encode F F` must name the loss, and leave the file as it is.
    void is_protected(const std::string& loss) const {
        expect(1, "cp in.pdf copy.pdf; pelpipe encode -q copy.pdf copy.pdf", loss);
        ok("cmp in.pdf copy.pdf");
    }

    static constexpr const char* mupdf = "mutool draw -q -N -c gray -F pgm -o - in.pdf";
};

} // namespace pelpipe::support
