// The host API's calls on a session.
#include "api/handles.hpp"

using namespace mwcdr;
using namespace mwcdr::host;

const char* mwcdr_version() { return MWCDR_VERSION; }

mwcdr_status mwcdr_session_create(const char* plugin_path, mwcdr_session** created) {
  return api_call([&] {
    *not_null(created, "the result") = nullptr;
    *created = new mwcdr_session{std::make_shared<Installation>(or_empty(plugin_path))};
  });
}

void mwcdr_session_destroy(mwcdr_session* session) { delete session; }

mwcdr_status mwcdr_session_describe(mwcdr_session* session, const char* step, int32_t format,
                                    const char** text) {
  return api_call([&] {
    const Installation& installation = *not_null(session, "the session")->installation;
    session->text = describe_steps(installation, or_empty(step), format);
    *not_null(text, "the result") = session->text.c_str();
  });
}

mwcdr_status mwcdr_session_recipe_at(mwcdr_session* session, int64_t index, const char** name,
                                     const char** summary) {
  return api_call([&] {
    const auto& recipes = not_null(session, "the session")->installation->recipes.summaries();
    if (index < 0 || index >= std::ssize(recipes)) throw Error("no more recipes", MWCDR_NOT_FOUND);
    const auto& recipe = *std::next(recipes.begin(), index);
    *not_null(name, "the name") = recipe.first.c_str();
    *not_null(summary, "the summary") = recipe.second.c_str();
  });
}
