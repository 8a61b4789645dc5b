#include "optional_content.hpp"

namespace pelpipe::cli::pdf {

optional_content::optional_content(const object& catalog) {
    const object properties = catalog["/OCProperties"];
    const object opening = properties["/D"];
    for (const object& group : properties["/OCGs"].items()) {
        is_on_[group.handle().getObjGen()] = !opening["/BaseState"].is("/OFF");
    }
    for (const bool on : {true, false}) {
        for (const object& group : opening[on ? "/ON" : "/OFF"].items()) {
            if (const auto known = is_on_.find(group.handle().getObjGen()); known != is_on_.end()) {
                known->second = on;
            }
        }
    }
}

visibility optional_content::of_group(const object& group) const {
    const auto known = is_on_.find(group.handle().getObjGen());
    const bool on = known == is_on_.end() || known->second;
    const object usage = group["/Usage"];
    // Viewers may ignore the state of a group that is meant for designers.
    const bool for_viewing = !group["/Intent"].exists() || group["/Intent"].item(0).is("/View");
    if ((!on && !for_viewing) || usage["/Zoom"].exists() ||
        usage["/View"]["/ViewState"].is(on ? "/OFF" : "/ON")) {
        return visibility::up_to_the_viewer;
    }
    return on ? visibility::shown : visibility::hidden;
}

visibility optional_content::of(const object& governor) const {
    if (!governor["/Type"].is("/OCMD")) {
        return governor.is_dictionary() ? of_group(governor) : visibility::shown;
    }
    // Not every viewer evaluates an expression. Nor is a list followed that is far too long.
    constexpr int most_groups = 32;
    if (governor["/VE"].exists() || governor["/OCGs"].item(most_groups).exists()) {
        return visibility::up_to_the_viewer;
    }
    const std::string policy = governor["/P"].name();
    const visibility wanted =
        is_one_of(policy, "/AllOff /AnyOff") ? visibility::hidden : visibility::shown;
    bool all = true;
    bool any = false;
    for (const object& group : governor["/OCGs"].items()) {
        const visibility state = of_group(group);
        if (state == visibility::up_to_the_viewer) {
            return state;
        }
        if (group.is_dictionary()) {
            all = all && state == wanted;
            any = any || state == wanted;
        }
    }
    const bool holds = all || (any && !is_one_of(policy, "/AllOn /AllOff"));
    return holds ? visibility::shown : visibility::hidden;
}

} // namespace pelpipe::cli::pdf
