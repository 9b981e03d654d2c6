#include "arena.h"

#include "memory.h"
#include "sizes.h"

#include <string.h>

struct TgArenaBlock {
  struct TgArenaBlock *next;
  void (*destroy)(void *allocation);
};

void *tg_arena_alloc(TgArena *arena, size_t count, size_t size)
{
  size_t bytes = tg_size_add(tg_size_mul(count, size), TG_ALIGNMENT);
  arena->bytes = tg_size_add(arena->bytes, bytes);
  struct TgArenaBlock *block = tg_alloc(bytes);
  if (!block)
    return NULL;
  memset(block, 0, bytes);
  block->next = arena->blocks;
  arena->blocks = block;
  return (char *)block + TG_ALIGNMENT;
}

void tg_arena_on_clear(void *allocation, void (*destroy)(void *allocation))
{
  ((struct TgArenaBlock *)((char *)allocation - TG_ALIGNMENT))->destroy = destroy;
}

void tg_arena_clear(TgArena *arena)
{
  while (arena->blocks) {
    struct TgArenaBlock *block = arena->blocks;
    arena->blocks = block->next;
    if (block->destroy)
      block->destroy((char *)block + TG_ALIGNMENT);
    tg_free(block);
  }
}
