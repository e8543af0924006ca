/* The PPU's registers and state, and the walk down the screen that hands due lines to the renderer. */
#include "hw/ppu/ppu.h"

#include "hw/gba.h"
#include "hw/ppu/beam.h"
#include "hw/state.h"

enum { REFERENCE_BITS = 28 };

enum {
  READABLE = 1,
  SETUP = 2,   /* the renderer decodes it ahead of time */
  LATCHED = 4, /* it is looked at as each line begins, in VBlank too */
  ORIGIN = 8,  /* writing it restarts an internal reference point */
};

typedef struct {
  uint16_t bits;
  uint8_t traits;
} RegisterInfo;

// clang-format off
static const RegisterInfo register_info[sizeof(Lcd) / 2] = {
    /* DISPCNT     */ {0xFFF7, READABLE | SETUP | LATCHED},
    /* green swap  */ {0x0001, READABLE | SETUP},
    /* DISPSTAT    */ {0xFF38, READABLE},
    /* VCOUNT      */ {0x0000, READABLE},
    /* BG0-1CNT    */ {0xDFFF, READABLE | SETUP}, {0xDFFF, READABLE | SETUP},
    /* BG2-3CNT    */ {0xFFFF, READABLE | SETUP}, {0xFFFF, READABLE | SETUP},
    /* BG0-1H/VOFS */ {0x01FF, 0}, {0x01FF, 0}, {0x01FF, 0}, {0x01FF, 0},
    /* BG2-3H/VOFS */ {0x01FF, 0}, {0x01FF, 0}, {0x01FF, 0}, {0x01FF, 0},
    /* BG2PA-D     */ {0xFFFF, 0}, {0xFFFF, 0}, {0xFFFF, 0}, {0xFFFF, 0},
    /* BG2X, BG2Y  */ {0xFFFF, ORIGIN}, {0x0FFF, ORIGIN}, {0xFFFF, ORIGIN}, {0x0FFF, ORIGIN},
    /* BG3PA-D     */ {0xFFFF, 0}, {0xFFFF, 0}, {0xFFFF, 0}, {0xFFFF, 0},
    /* BG3X, BG3Y  */ {0xFFFF, ORIGIN}, {0x0FFF, ORIGIN}, {0xFFFF, ORIGIN}, {0x0FFF, ORIGIN},
    /* WIN0-1H     */ {0xFFFF, 0}, {0xFFFF, 0},
    /* WIN0-1V     */ {0xFFFF, LATCHED}, {0xFFFF, LATCHED},
    /* WININ       */ {0x3F3F, READABLE | SETUP},
    /* WINOUT      */ {0x3F3F, READABLE | SETUP},
    /* MOSAIC      */ {0xFFFF, SETUP}, {0x0000, 0},
    /* BLDCNT      */ {0x3FFF, READABLE | SETUP},
    /* BLDALPHA    */ {0x1F1F, READABLE | SETUP},
    /* BLDY        */ {0x001F, SETUP},
};
// clang-format on

static int32_t reference_value(const uint16_t halves[2]) {
  return sign_extend(halves[0] | (uint32_t)halves[1] << 16, REFERENCE_BITS);
}

/* Begins every line that is due by `time`. A window opens on its top line and closes on its bottom one, whatever their
 * order, and stays as it is from one frame to the next if the beam meets neither. */
INLINED void latch_until(Ppu *ppu, Cycles time) {
  Latches *latches = &ppu->latches;
  for (; ppu->next_latch <= time; ppu->next_latch += CYCLES_PER_LINE) {
    unsigned line = ppu->latch_line;
    latches->dispcnt[0] = latches->dispcnt[1];
    latches->dispcnt[1] = latches->dispcnt[2];
    latches->dispcnt[2] = ppu->lcd.dispcnt;
    for (unsigned i = 0; i < WINDOW_COUNT; i++) {
      if (line == ppu->lcd.winv[i].start) latches->open_windows |= DISPCNT_WIN0 << i;
      if (line == ppu->lcd.winv[i].end) latches->open_windows &= ~(DISPCNT_WIN0 << i);
    }
    ppu->latch_line = line + 1 == LINES_PER_FRAME ? 0 : line + 1;
  }
}

/* DISPCNT as it acts on this line: a layer goes at once, but comes, as does the picture after a forced blank, only
 * when the change has passed through the latches. */
static uint16_t effective_dispcnt(const Ppu *ppu) {
  uint16_t delayed = ppu->latches.dispcnt[0];
  return (ppu->lcd.dispcnt & (delayed | ~DISPCNT_LAYERS)) | (delayed & DISPCNT_FORCED_BLANK);
}

static void step_origins(Ppu *ppu, uint16_t dispcnt) {
  if ((dispcnt & DISPCNT_MODE) == 0) return;
  for (unsigned i = 0; i < AFFINE_BG_COUNT; i++) {
    if (!(dispcnt & DISPCNT_BG0 << (FIRST_AFFINE_BG + i))) continue;
    Point *origin = &ppu->latches.origin[i];
    origin->x = sign_extend((uint32_t)origin->x + (uint32_t)ppu->lcd.affine[i].pb, REFERENCE_BITS);
    origin->y = sign_extend((uint32_t)origin->y + (uint32_t)ppu->lcd.affine[i].pd, REFERENCE_BITS);
  }
}

static void enter_vblank(Ppu *ppu) {
  ppu->draw_line = 0;
  ppu->next_draw += (Cycles)(LINES_PER_FRAME - SCREEN_HEIGHT) * CYCLES_PER_LINE;
  for (unsigned i = 0; i < AFFINE_BG_COUNT; i++)
    ppu->latches.origin[i] = (Point){reference_value(ppu->lcd.affine[i].x), reference_value(ppu->lcd.affine[i].y)};
}

static void draw_until(Gba *gba, Cycles time) {
  Ppu *ppu = &gba->ppu;
  bool draws = !gba->host.blind;
  if (draws) renderer_begin(&ppu->renderer, &ppu->lcd, &gba->memory, (time - ppu->next_draw) / CYCLES_PER_LINE + 1);
  while (ppu->next_draw <= time) {
    latch_until(ppu, ppu->next_draw);
    uint16_t dispcnt = effective_dispcnt(ppu);
    Scanline line = {&ppu->lcd, &ppu->latches, ppu->draw_line, dispcnt};
    if (draws) renderer_draw(&ppu->renderer, &line, ppu->frame[ppu->draw_line]);
    step_origins(ppu, dispcnt);
    ppu->next_draw += CYCLES_PER_LINE;
    if (++ppu->draw_line == SCREEN_HEIGHT) enter_vblank(ppu);
  }
}

void ppu_catch_up(Gba *gba) {
  Cycles now = gba_now(gba);
  if (now >= gba->ppu.next_draw) draw_until(gba, now);
}

/* Starts the walk from the present, trusting nothing that was drawn or decoded before. */
static void resume(Gba *gba) {
  Ppu *ppu = &gba->ppu;
  ppu->next_draw = beam_next(gba_now(gba), 0, SCREEN_HEIGHT - 1, DRAW_CYCLE);
  ppu->draw_line = beam_line(ppu->next_draw);
  ppu->next_latch = beam_next(gba_now(gba), 0, LINES_PER_FRAME - 1, LATCH_CYCLE);
  ppu->latch_line = beam_line(ppu->next_latch);
  renderer_reset(&ppu->renderer, kernels_best());
}

void ppu_reset(Gba *gba) {
  Ppu *ppu = &gba->ppu;
  const LcdAffine identity = {.pa = FIXED_ONE, .pd = FIXED_ONE};
  ppu->lcd = (Lcd){.dispcnt = DISPCNT_FORCED_BLANK, .affine = {identity, identity}};
  ppu->latches = (Latches){.dispcnt = {DISPCNT_FORCED_BLANK, DISPCNT_FORCED_BLANK, DISPCNT_FORCED_BLANK}};
  for (unsigned y = 0; y < SCREEN_HEIGHT; y++)
    for (unsigned x = 0; x < SCREEN_WIDTH; x++) ppu->frame[y][x] = COLOR_WHITE;
  resume(gba);
  scheduler_set(gba, EVENT_PPU, NEVER);
  ppu_reschedule(gba);
}

void ppu_visit(Gba *gba, StateVisitor *visitor) {
  Ppu *ppu = &gba->ppu;
  if (!visitor->loading) {
    /* How far the walk had got is no part of the state. */
    ppu_catch_up(gba);
    latch_until(ppu, gba_now(gba));
  }
  STATE_ARRAY(visitor, ppu, io);
  visitor->enter(visitor, "latches", 0);
  STATE_ARRAY(visitor, &ppu->latches, dispcnt);
  STATE_FIELD(visitor, &ppu->latches, open_windows);
  for (unsigned i = 0; i < AFFINE_BG_COUNT; i++) {
    visitor->enter(visitor, "origin", i);
    STATE_FIELD(visitor, &ppu->latches.origin[i], x);
    STATE_FIELD(visitor, &ppu->latches.origin[i], y);
    visitor->leave(visitor);
  }
  visitor->leave(visitor);
  if (!visitor->loading) return;

  for (size_t i = 0; i < COUNT_OF(ppu->io); i++) ppu->io[i] &= register_info[i].bits;
  for (unsigned i = 0; i < AFFINE_BG_COUNT; i++) {
    Point *origin = &ppu->latches.origin[i];
    *origin = (Point){sign_extend(origin->x, REFERENCE_BITS), sign_extend(origin->y, REFERENCE_BITS)};
  }
  resume(gba);
  ppu_reschedule(gba);
}

uint16_t ppu_read(Gba *gba, uint32_t offset, uint16_t open_bus) {
  const Ppu *ppu = &gba->ppu;
  if (offset == LCD_OFFSET(vcount)) return beam_line(gba_now(gba));
  if (offset == LCD_OFFSET(dispstat)) return ppu->lcd.dispstat | beam_flags(ppu->lcd.dispstat, gba_now(gba));
  return offset < sizeof(Lcd) && register_info[offset / 2].traits & READABLE ? ppu->io[offset / 2] : open_bus;
}

static void write_dispstat(Gba *gba, uint16_t value) {
  Lcd *lcd = &gba->ppu.lcd;
  Cycles now = gba_now(gba);
  /* The interrupt comes on the flag's rising edge, so naming the present line raises it too. */
  bool begins_to_match = beam_flags(value, now) & ~beam_flags(lcd->dispstat, now) & DISPSTAT_MATCH;
  lcd->dispstat = value;
  if (begins_to_match && value & DISPSTAT_MATCH_IRQ) irq_raise(gba, IRQ_VCOUNT);
  ppu_reschedule(gba);
}

static void restart_origin(Ppu *ppu, uint32_t offset) {
  size_t bg = (offset - LCD_OFFSET(affine)) / sizeof(LcdAffine);
  if (offset % sizeof(LcdAffine) < offsetof(LcdAffine, y))
    ppu->latches.origin[bg].x = reference_value(ppu->lcd.affine[bg].x);
  else
    ppu->latches.origin[bg].y = reference_value(ppu->lcd.affine[bg].y);
}

void ppu_write(Gba *gba, uint32_t offset, uint16_t value, uint16_t mask) {
  if (offset >= sizeof(Lcd)) return;
  Ppu *ppu = &gba->ppu;
  RegisterInfo info = register_info[offset / 2];
  uint16_t *slot = &ppu->io[offset / 2];
  value = merge_bits(*slot, value, mask & info.bits);
  if (value == *slot && !(info.traits & ORIGIN)) return;
  if (offset == LCD_OFFSET(dispstat)) {
    write_dispstat(gba, value);
    return;
  }
  ppu_catch_up(gba);
  if (info.traits & LATCHED) latch_until(ppu, gba_now(gba));
  if (value != *slot) ppu->renderer.written |= info.traits & SETUP ? WROTE_SETUP : WROTE_POSITION;
  *slot = value;
  if (info.traits & ORIGIN) restart_origin(ppu, offset);
}
