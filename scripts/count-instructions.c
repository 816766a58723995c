// A plugin for qemu-user that counts the guest's instructions, on all its threads. Each
// time the guest reaches the address given as mark=HEX, it prints the count so far.
// Debian ships no header for plugins, so the few functions it needs are declared here.
#include <inttypes.h>
#include <stdatomic.h>
#include <stdio.h>

struct qemu_plugin_tb; // a block: instructions that run from first to last
void qemu_plugin_register_vcpu_tb_trans_cb(uint64_t id, void (*)(uint64_t, struct qemu_plugin_tb *));
void qemu_plugin_register_vcpu_tb_exec_cb(struct qemu_plugin_tb *, void (*)(unsigned, void *), int flags, void *);
size_t qemu_plugin_tb_n_insns(const struct qemu_plugin_tb *);
uint64_t qemu_plugin_tb_vaddr(const struct qemu_plugin_tb *);

int qemu_plugin_version = 1; // that of Debian 12's qemu 7.2

static uint64_t mark;
static atomic_ullong executed;

static void count(unsigned cpu, void *instructions) { executed += (uintptr_t)instructions; }

static void print(unsigned cpu, void *unused) { fprintf(stderr, "instructions %llu\n", executed); }

static void instrument(uint64_t id, struct qemu_plugin_tb *block) {
  qemu_plugin_register_vcpu_tb_exec_cb(block, count, 0, (void *)qemu_plugin_tb_n_insns(block));
  if (qemu_plugin_tb_vaddr(block) == mark) {
    qemu_plugin_register_vcpu_tb_exec_cb(block, print, 0, NULL);
  }
}

int qemu_plugin_install(uint64_t id, const void *info, int argc, char **argv) {
  if (argc != 1 || sscanf(argv[0], "mark=%" SCNx64, &mark) != 1) {
    fputs("count-instructions: give mark=HEX\n", stderr);
    return 1;
  }
  qemu_plugin_register_vcpu_tb_trans_cb(id, instrument);
  return 0;
}
