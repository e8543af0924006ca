#include "recompiler/parallel.h"

#include "runtime/support/alloc.h"

#include <pthread.h>
#include <stdatomic.h>

typedef struct {
  atomic_size_t next;
  size_t count;
  void (*job)(void *context, size_t index);
  void *context;
} Queue;

static void *work(void *argument) {
  Queue *queue = argument;
  for (size_t index; (index = atomic_fetch_add(&queue->next, 1)) < queue->count;) queue->job(queue->context, index);
  return NULL;
}

void parallel_for(size_t count, unsigned threads, void (*job)(void *context, size_t index), void *context) {
  Queue queue = {.count = count, .job = job, .context = context};
  pthread_t *others = alloc_zeroed(count, sizeof *others);
  size_t started = 0;
  /* A thread that cannot be started only leaves more for the rest. */
  while (started + 1 < threads && started + 1 < count && !pthread_create(&others[started], NULL, work, &queue))
    started++;
  work(&queue);
  while (started) pthread_join(others[--started], NULL);
  free(others);
}
