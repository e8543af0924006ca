/* Saves, numbered states and rewinding. */
#include "runtime/frontends/web/web.h"

TO_PAGE("flushSave") void web_flush_save(Web *web) {
  if (!session_flush_saves(&web->session, &web->error)) page_notify(web->error.message);
  web_pass_notice(web);
}

/* Whether a file could be this game's save. */
TO_PAGE("checkSave") bool web_check_save(Web *web, const char *path) {
  Machine *trial = machine_create(web->game, true);
  Saves *saves = saves_open(&trial->gba, path, NULL, NULL, &web->error);
  bool fits = saves && saves_close(saves, &web->error);
  machine_destroy(trial);
  return fits;
}

/* The picture of a state file, or NULL if it is none of this game's. */
TO_PAGE("previewState") const uint32_t *web_preview_state(Web *web, const char *path) {
  Bytes state;
  if (!file_read(path, SNAPSHOT_FILE_LIMIT, &state, &web->error)) return NULL;
  const Picture *picture = session_preview(&web->session, path, state, &web->error);
  free(state.data);
  return picture ? web_paint(web, *picture, NULL) : NULL;
}

static void after_load(Web *web, bool rewinding) {
  saves_state_loaded(web->session.seats[0].saves, rewinding);
  sound_rest(&web->sound);
  web_pass_notice(web);
  session_show_loaded(&web->session, web->shown, web->before);
}

TO_PAGE("saveState") bool web_save_state(Web *web, unsigned slot) {
  web->slots.current = slot;
  return slots_save(&web->slots, web_machine(web), &web->error);
}

TO_PAGE("loadState") bool web_load_state(Web *web, unsigned slot) {
  web_flush_save(web);
  web->slots.current = slot;
  if (!slots_load(&web->slots, web_machine(web), &web->error)) return false;
  after_load(web, false);
  return true;
}

TO_PAGE("undo") bool web_undo(Web *web) {
  web_flush_save(web);
  if (!slots_undo(&web->slots, web_machine(web), &web->error)) return false;
  if (web->slots.undo == UNDO_LOAD) after_load(web, false);
  return true;
}

TO_PAGE("rewind") void web_rewind_a_step(Web *web) {
  web_flush_save(web);
  if (history_pop(&web->history, web_machine(web))) after_load(web, true);
}
