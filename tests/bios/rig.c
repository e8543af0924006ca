#include "tests/bios/rig.h"

#include <string.h>

enum { MOST_FRAMES = 300 };

static uint16_t read_own(Rig *rig, uint32_t address) { return (uint16_t)bus_peek(&rig->machine->gba, address, 2); }
static void write_own(Rig *rig, uint32_t address, uint16_t value) { bus_poke(&rig->machine->gba, address, value, 2); }
static void close_own(Rig *rig) { sample_close(rig->console); }

static void run_own(Rig *rig) {
  Gba *gba = &rig->machine->gba;
  gba->apu.sample_count = 0;
  while (!machine_run_until(rig->machine, rig->slice ? gba_now(gba) + rig->slice : NEVER)) continue;
}

Rig rig_open(void) {
  Sample *sample = sample_open("bios_caller");
  Rig rig = {read_own, write_own, run_own, close_own, sample, sample->machine, false, 0};
  run_own(&rig);
  return rig;
}

void rig_put(Rig *rig, uint32_t address, const void *data, size_t size) {
  for (uint32_t done = 0; done < size; done += 2) {
    uint16_t half = 0;
    memcpy(&half, (const uint8_t *)data + done, size - done < 2 ? 1 : 2);
    rig->write(rig, address + done, half);
  }
}

void rig_get(Rig *rig, uint32_t address, void *data, size_t size) {
  for (uint32_t done = 0; done < size; done += 2) {
    uint16_t half = rig->read(rig, address + done);
    memcpy((uint8_t *)data + done, &half, size - done < 2 ? 1 : 2);
  }
}

void rig_expect(Rig *rig, uint32_t address, const void *data, size_t size) {
  uint8_t *actual = test_malloc(size);
  rig_get(rig, address, actual, size);
  assert_memory_equal(actual, data, size);
  test_free(actual);
}

uint32_t rig_word(Rig *rig, uint32_t address) {
  return rig->read(rig, address) | (uint32_t)rig->read(rig, address + 2) << 16;
}

void rig_ask(Rig *rig, Request request) {
  const Mailbox mailbox = {.registers = {request.r0, request.r1, request.r2, request.r3},
                           .number = request.number,
                           .state = MAILBOX_ASKED,
                           .noisy = rig->noisy};
  rig_put(rig, MAILBOX_ADDRESS, &mailbox, sizeof mailbox);
}

Mailbox rig_finish(Rig *rig) {
  Mailbox mailbox = {0};
  for (unsigned frame = 0; frame < MOST_FRAMES && mailbox.state != MAILBOX_DONE; frame++) {
    rig->run_frame(rig);
    rig_get(rig, MAILBOX_ADDRESS, &mailbox, sizeof mailbox);
  }
  if (mailbox.state != MAILBOX_DONE) fail_msg("call %Xh has not returned", mailbox.number);
  return mailbox;
}

Mailbox rig_call(Rig *rig, Request request) {
  rig_ask(rig, request);
  return rig_finish(rig);
}

int rig_set_up(void **state) {
  Rig *rig = test_malloc(sizeof *rig);
  *rig = rig_open();
  *state = rig;
  return 0;
}

int rig_tear_down(void **state) {
  close_own(*state);
  test_free(*state);
  return 0;
}
