#include "drawing.hpp"
#include "graphics_state.hpp"
#include "leftovers.hpp"
#include "operations.hpp"
#include "stream_data.hpp"

#include <cmath>
#include <map>
#include <stdexcept>

namespace pelpipe::cli::pdf {
namespace {

void spend(std::uint64_t& left, std::uint64_t amount) {
    if (amount > left) {
        left = 0; // Or each annotation would start the same work again.
        throw std::runtime_error("the PDF page's content is far longer than a scan's, with its "
                                 "forms counted as often as they are drawn");
    }
    left -= amount;
}

void report_effects(const effects& applied, finding_list& findings) {
    const auto omit_if = [&](bool present, const std::string& what) {
        if (present) {
            findings.add(finding::omission, "the picture is taken without its " + what);
        }
    };
    omit_if(applied.alpha < 1, "transparency");
    omit_if(applied.mode == blend::other, "blend mode");
    omit_if(applied.soft_mask, "soft mask");
    omit_if(applied.transfer, "transfer function");
}

/// Runs one content stream, and adds what it paints to a drawing. A form gets a tracer of its own.
class tracer {
public:
    tracer(page_context& context, drawing& drawn, const QPDFMatrix& to_points)
        : context_(&context), drawn_(&drawn), state_(to_points, context.page.shown) {}

    void run(const object& streams, const object& resources) {
        resources_ = resources;
        report_default_spaces(resources, drawn_->findings);
        operation_reader reader{content_of(streams)};
        while (const std::optional<operation> next = reader.next()) {
            spend(context_->operands_left, 1 + next->operands.size());
            operands_ = next->operands;
            if (next->name == "ID") {
                draw_image(reader.inline_image(operands_, resources_));
                if (reader.next().value_or(operation{}).name != "EI") {
                    report_damage("an inline picture has no end");
                }
            } else {
                perform(next->name);
            }
        }
    }

    void run_page(const object& page) {
        state_.begin_group(page["/Group"]);
        run(page["/Contents"], page.inherited("/Resources"));
    }

    void draw_form(const object& form) const {
        constexpr int deepest = 64; // Each program that stamps or imposes a page adds one or two.
        if (depth_ == deepest) {
            throw std::runtime_error("the PDF page's forms draw themselves, or are nested more "
                                     "than " +
                                     std::to_string(deepest) + " deep");
        }
        spend(context_->operands_left, form.keys().size());
        report_form_entries(form, drawn_->findings);
        tracer inner{*context_, *drawn_, {}};
        inner.depth_ = depth_ + 1;
        inner.layers_ = {visibility_under(form["/OC"])};
        inner.state_ = state_;
        inner.state_.matrix = compose(state_.matrix, read_matrix(form["/Matrix"]));
        if (const std::optional<box> bounds = read_box(form["/BBox"])) {
            path outline;
            outline.add_rectangle(*bounds, inner.state_.matrix);
            inner.state_.clip.cut_to(outline, false);
        }
        inner.state_.begin_group(form["/Group"]);
        inner.run(form, form["/Resources"].is_dictionary() ? form["/Resources"] : resources_);
    }

private:
    struct handler {
        std::size_t operands;
        void (*perform)(tracer&);
    };
    static const std::map<std::string, handler>& handlers();

    std::vector<std::uint8_t> content_of(const object& streams) {
        constexpr std::uint64_t cost_of_opening = 1024; // So that empty streams count too.
        std::vector<std::uint8_t> content;
        for (const object& stream : streams.items()) {
            if (!stream.is_stream()) {
                if (stream.exists() || stream.is_lost()) {
                    report_damage("a stream is missing");
                }
                continue;
            }
            spend(context_->bytes_left, cost_of_opening);
            std::vector<std::uint8_t> stored = stored_bytes(stream);
            spend(context_->bytes_left, stored.size());
            const std::vector<filter> filters = filters_of(stream);
            const stream_data data =
                undo_filters(std::move(stored), filters, context_->bytes_left + 1);
            spend(context_->bytes_left, filters.empty() ? 0 : data.bytes.size());
            if (!data.damage.empty()) {
                drawn_->findings.add(finding::damage, "the page's content has " + data.damage);
            }
            content.insert(content.end(), data.bytes.begin(), data.bytes.end());
            content.push_back('\n');
        }
        return content;
    }

    void perform(const std::string& name) {
        const auto found = handlers().find(name);
        if (found != handlers().end() && operands_.size() >= found->second.operands) {
            // As in viewers, the operands are the last that were given.
            if (const auto wanted = static_cast<std::ptrdiff_t>(found->second.operands)) {
                operands_.erase(operands_.begin(), operands_.end() - wanted);
            }
            found->second.perform(*this);
            return;
        }
        // OCR programs write such numbers as "nan", in text that nobody sees.
        const bool in_hidden_text = in_text_ && !state_.text.fills() && !state_.text.strokes();
        if (!is_one_of(name, "J j d ri i d0 d1 MP DP BI EI") && !in_hidden_text &&
            !tolerates_unknown_) {
            report_damage("an operation is malformed or unknown");
        }
    }

    void report_damage(const std::string& cause) {
        drawn_->findings.add(finding::damage, "the page's content is damaged: " + cause);
    }

    [[nodiscard]] double number(std::size_t index) const { return operands_[index].number(); }
    [[nodiscard]] point place(std::size_t index) const {
        return transformed(point{number(index), number(index + 1)}, state_.matrix);
    }
    [[nodiscard]] QPDFMatrix matrix() const {
        return {number(0), number(1), number(2), number(3), number(4), number(5)};
    }
    [[nodiscard]] object resource(const char* kind, std::size_t index = 0) const {
        return resources_[kind][operands_[index].name()];
    }
    [[nodiscard]] visibility visibility_under(const object& governor) const {
        return std::max(layers_.back(), context_->layers.of(governor));
    }

    void save() {
        constexpr std::size_t deepest = 1 << 12; // ISO 32000-1, annex C, has 28.
        if (saved_.size() == deepest) {
            throw std::runtime_error("the PDF page's content saves its state more than " +
                                     std::to_string(deepest) + " deep");
        }
        saved_.push_back(state_);
    }

    void restore() {
        if (!saved_.empty()) {
            state_ = std::move(saved_.back());
            saved_.pop_back();
        }
    }

    void select_space(paint& of) {
        std::shared_ptr<const colour_space>& known = spaces_[operands_[0].name()];
        if (!known) {
            constexpr std::uint64_t cost_of_palette = 256;
            spend(context_->operands_left, cost_of_palette);
            known = std::make_shared<colour_space>(read_colour_space(operands_[0], resources_));
        }
        of.set_space(known);
    }

    /// `name` is that of the resource through which it is selected.
    void select_font(const std::string& name, const object& font, double size) {
        std::shared_ptr<const font_metrics>& known = fonts_[name];
        if (!known) {
            constexpr std::uint64_t cost_of_widths = 32;
            spend(context_->operands_left, cost_of_widths);
            known = std::make_shared<font_metrics>(font);
        }
        state_.text.font = known;
        state_.text.size = size;
    }

    void set_parameters() {
        const object parameters = resource("/ExtGState");
        state_.set(parameters);
        if (const object font = parameters["/Font"]; font.is_array()) {
            select_font("gs" + operands_[0].name(), font.item(0), font.item(1).number());
        }
    }

    void set_device_colour(paint& of) {
        of.set_space(
            std::make_shared<colour_space>(device_space(static_cast<unsigned>(operands_.size()))));
        of.set_colour(operands_);
    }

    void add_mark(mark::kind what, const box& bounds, const paint& with, bool rectangle = false) {
        const effects applied = with.own.within(state_.group);
        const bool own_colours =
            what == mark::shading || (what == mark::text && state_.text.font->drawn_glyphs);
        mark made{what, bounds & state_.clip.bounds(), with.colour, false, drawn_->pictures.size()};
        if (own_colours || !applied.keeps_white()) {
            made.colour.reset();
        }
        made.solid = rectangle && made.colour && applied.plain() &&
                     layers_.back() == visibility::shown && state_.clip.spares(made.bounds);
        if (made.bounds.empty() || state_.is_transparent(with) ||
            layers_.back() == visibility::hidden) {
            report_hidden(made, drawn_->findings);
        } else {
            drawn_->marks.push_back(made);
        }
    }

    void end_path(bool fills, bool strokes) {
        if (const std::optional<box> bounds = path_.bounds()) {
            // Viewers fill a rectangle that has no width as a thin line.
            if (fills && (bounds->width() > 0 || bounds->height() > 0)) {
                add_mark(mark::fill, bounds->empty() ? bounds->grown(hair) : *bounds, state_.fill,
                         path_.is_rectangle());
            }
            if (strokes) {
                // A sharp corner is drawn out to a spike.
                const double spike =
                    path_.is_rectangle() ? 1 : std::max(state_.miter_limit, M_SQRT2);
                add_mark(mark::stroke, bounds->grown(spike * state_.stroke_reach()), state_.stroke);
            }
        }
        if (clips_even_odd_) {
            state_.clip.cut_to(path_, *clips_even_odd_);
        }
        clips_even_odd_.reset();
        path_ = {};
    }

    void show_text() {
        text_state& text = state_.text;
        for (const object& part : operands_.back().items()) {
            spend(context_->operands_left, 1 + part.text().size());
        }
        const std::optional<box> bounds = text.show(operands_.back(), state_.matrix);
        if (!bounds) {
            return;
        }
        if (text.fills()) {
            add_mark(mark::text, *bounds, state_.fill);
        }
        if (text.strokes()) {
            add_mark(mark::text, bounds->grown(state_.stroke_reach()), state_.stroke);
        }
        if (!text.fills() && !text.strokes()) {
            add_mark(mark::text, {}, state_.fill);
        }
        if (text.clips()) {
            state_.clip.cut_to_glyphs();
        }
    }

    void show_next_line() {
        state_.text.next_line(0, -state_.text.leading);
        show_text();
    }

    void begin_marked_content() {
        const object properties =
            operands_[1].is_dictionary() ? operands_[1] : resource("/Properties", 1);
        layers_.push_back(visibility_under(operands_[0].is("/OC") ? properties : object{}));
        report_marked_content(properties, drawn_->findings);
    }

    void draw_object() {
        const object drawn = resource("/XObject");
        if (drawn.is_stream() && drawn["/Subtype"].is("/Image")) {
            context_->pictures.add(drawn);
            draw_image({drawn, resources_, {}});
        } else if (drawn.is_stream() && drawn["/Subtype"].is("/Form")) {
            draw_form(drawn);
        } else if (drawn["/Subtype"].is("/PS")) {
            drawn_->findings.add(finding::loss, "PostScript for the printer is left out");
        } else {
            report_damage("a picture or form that it draws is missing");
        }
    }

    void draw_image(image_object image) {
        constexpr std::size_t most_pictures = 1 << 16; // A strip for each row of a long page.
        spend(context_->operands_left, image.entries.keys().size());
        finding_list& findings = drawn_->findings;
        const effects applied = state_.fill.own.within(state_.group);
        const visibility layer = visibility_under(image.entries["/OC"]);
        const std::optional<placement> placed =
            place_image(image.entries, state_.matrix, state_.clip.bounds(), context_->page);
        if (!placed || state_.is_transparent(state_.fill) || layer == visibility::hidden) {
            drawn_->hides_picture = true;
            return;
        }
        if (drawn_->pictures.size() == most_pictures) {
            throw std::runtime_error("the PDF page has more than " + std::to_string(most_pictures) +
                                     " pictures");
        }
        report_effects(applied, findings);
        if (layer == visibility::up_to_the_viewer) {
            findings.add(finding::omission, "the picture is optional content that may not show");
        }
        const bool whole = state_.clip.spares(placed->area.grown(-placed->drift - hair));
        if (!whole) {
            findings.add(finding::omission,
                         "the picture is taken without its clip, which is no upright rectangle");
        }
        drawn_->pictures.push_back(
            {std::move(image), *placed, state_.fill.colour, whole && applied.plain()});
    }

    page_context* context_;
    drawing* drawn_;
    int depth_ = 0;
    object resources_;
    std::map<std::string, std::shared_ptr<const colour_space>> spaces_;
    std::map<std::string, std::shared_ptr<const font_metrics>> fonts_;
    graphics_state state_;
    std::vector<graphics_state> saved_;
    std::vector<visibility> layers_{visibility::shown}; ///< One more for each marked sequence.
    std::vector<object> operands_;
    path path_;
    std::optional<bool> clips_even_odd_; ///< If the path is to clip, by which rule.
    bool in_text_ = false;
    bool tolerates_unknown_ = false;
};

/// The operators of ISO 32000-1, annex A, that bear on where paint lands.
const std::map<std::string, tracer::handler>& tracer::handlers() {
    const handler fill{0, [](tracer& t) { t.end_path(true, false); }};
    const handler stroke{0, [](tracer& t) { t.end_path(false, true); }};
    const handler both{0, [](tracer& t) { t.end_path(true, true); }};
    const handler fill_colour{0, [](tracer& t) { t.state_.fill.set_colour(t.operands_); }};
    const handler stroke_colour{0, [](tracer& t) { t.state_.stroke.set_colour(t.operands_); }};
    const auto device_fill = [](tracer& t) { t.set_device_colour(t.state_.fill); };
    const auto device_stroke = [](tracer& t) { t.set_device_colour(t.state_.stroke); };
    const handler show{1, [](tracer& t) { t.show_text(); }};
    // clang-format off
    static const std::map<std::string, handler> all{
        {"q",  {0, [](tracer& t) { t.save(); }}},
        {"Q",  {0, [](tracer& t) { t.restore(); }}},
        {"cm", {6, [](tracer& t) { t.state_.matrix = compose(t.state_.matrix, t.matrix()); }}},
        {"w",  {1, [](tracer& t) { t.state_.line_width = t.number(0); }}},
        {"M",  {1, [](tracer& t) { t.state_.miter_limit = t.number(0); }}},
        {"gs", {1, [](tracer& t) { t.set_parameters(); }}},

        {"cs", {1, [](tracer& t) { t.select_space(t.state_.fill); }}},
        {"CS", {1, [](tracer& t) { t.select_space(t.state_.stroke); }}},
        {"sc", fill_colour}, {"scn", fill_colour}, {"SC", stroke_colour}, {"SCN", stroke_colour},
        {"g", {1, device_fill}},   {"rg", {3, device_fill}},   {"k", {4, device_fill}},
        {"G", {1, device_stroke}}, {"RG", {3, device_stroke}}, {"K", {4, device_stroke}},

        {"m",  {2, [](tracer& t) { t.path_.move_to(t.place(0)); }}},
        {"l",  {2, [](tracer& t) { t.path_.line_to(t.place(0)); }}},
        {"c",  {6, [](tracer& t) { t.path_.curve_to(t.place(0), t.place(2), t.place(4)); }}},
        {"v",  {4, [](tracer& t) { t.path_.curve_to(t.path_.current(), t.place(0), t.place(2)); }}},
        {"y",  {4, [](tracer& t) { t.path_.curve_to(t.place(0), t.place(2), t.place(2)); }}},
        {"h",  {0, [](tracer& t) { t.path_.close(); }}},
        {"re", {4, [](tracer& t) {
            t.path_.add_rectangle({t.number(0), t.number(1), t.number(0) + t.number(2),
                                   t.number(1) + t.number(3)}, t.state_.matrix); }}},
        {"W",  {0, [](tracer& t) { t.clips_even_odd_ = false; }}},
        {"W*", {0, [](tracer& t) { t.clips_even_odd_ = true; }}},
        {"n",  {0, [](tracer& t) { t.end_path(false, false); }}},
        {"f", fill}, {"F", fill}, {"f*", fill}, {"S", stroke}, {"s", stroke},
        {"B", both}, {"B*", both}, {"b", both}, {"b*", both},
        {"sh", {1, [](tracer& t) { t.add_mark(mark::shading, everywhere, t.state_.fill); }}},
        {"Do", {1, [](tracer& t) { t.draw_object(); }}},

        {"BT", {0, [](tracer& t) { t.in_text_ = true; t.state_.text.start_line({}); }}},
        {"ET", {0, [](tracer& t) { t.in_text_ = false; }}},
        {"Tc", {1, [](tracer& t) { t.state_.text.character_spacing = t.number(0); }}},
        {"Tw", {1, [](tracer& t) { t.state_.text.word_spacing = t.number(0); }}},
        {"Tz", {1, [](tracer& t) { t.state_.text.scaling = t.number(0) / 100; }}},
        {"TL", {1, [](tracer& t) { t.state_.text.leading = t.number(0); }}},
        {"Ts", {1, [](tracer& t) { t.state_.text.rise = t.number(0); }}},
        {"Tr", {1, [](tracer& t) {
            const int mode = t.operands_[0].integer();
            t.state_.text.mode = mode >= 0 && mode <= 7 ? mode : 0; }}},
        {"Tf", {2, [](tracer& t) {
            t.select_font(t.operands_[0].name(), t.resource("/Font"), t.number(1)); }}},
        {"Tm", {6, [](tracer& t) { t.state_.text.start_line(t.matrix()); }}},
        {"Td", {2, [](tracer& t) { t.state_.text.next_line(t.number(0), t.number(1)); }}},
        {"TD", {2, [](tracer& t) {
            t.state_.text.leading = -t.number(1);
            t.state_.text.next_line(t.number(0), t.number(1)); }}},
        {"T*", {0, [](tracer& t) { t.state_.text.next_line(0, -t.state_.text.leading); }}},
        {"Tj", show}, {"TJ", show},
        {"'",  {1, [](tracer& t) { t.show_next_line(); }}},
        {"\"", {3, [](tracer& t) {
            t.state_.text.word_spacing = t.number(0);
            t.state_.text.character_spacing = t.number(1);
            t.show_next_line(); }}},

        {"BMC", {0, [](tracer& t) { t.layers_.push_back(t.visibility_under({})); }}},
        {"BDC", {2, [](tracer& t) { t.begin_marked_content(); }}},
        {"EMC", {0, [](tracer& t) { if (t.layers_.size() > 1) { t.layers_.pop_back(); } }}},
        {"BX",  {0, [](tracer& t) { t.tolerates_unknown_ = true; }}},
        {"EX",  {0, [](tracer& t) { t.tolerates_unknown_ = false; }}},
    };
    // clang-format on
    return all;
}

} // namespace

drawing trace_page(const object& page, page_context& context) {
    drawing drawn;
    tracer{context, drawn, context.page.to_points}.run_page(page);
    return drawn;
}

drawing trace_form(const object& form, const QPDFMatrix& to_points, page_context& context) {
    drawing drawn;
    tracer{context, drawn, to_points}.draw_form(form);
    return drawn;
}

pdf_rgb stencil_ink(const drawn_picture& stencil, finding_list& findings) {
    if (!stencil.ink) {
        findings.add(finding::omission, "the picture is taken as black, but the page paints it "
                                        "with a pattern or a special colour");
    }
    return stencil.ink.value_or(pdf_black);
}

void report_hidden(const mark& hidden, finding_list& findings) {
    if (hidden.what == mark::text) {
        findings.add(finding::loss, "the hidden text layer is left out");
    } else if (hidden.colour != pdf_white) {
        findings.add(finding::loss, "drawings that do not show are left out");
    }
}

} // namespace pelpipe::cli::pdf
