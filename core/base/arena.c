#include "arena.h"

#include "sizes.h"
#include "truegauss.h"

#include <string.h>

struct TgArenaBlock {
  struct TgArenaBlock *next;
  void (*destroy)(void *allocation);
};

void *tg_arena_alloc_raw(TgArena *arena, size_t bytes)
{
  struct TgArenaBlock *block = tg_alloc(tg_size_add(bytes, TG_ALIGNMENT));
  if (!block)
    return NULL;
  *block = (struct TgArenaBlock){.next = arena->blocks};
  arena->blocks = block;
  return (char *)block + TG_ALIGNMENT;
}

void *tg_arena_alloc(TgArena *arena, size_t count, size_t size)
{
  size_t bytes = tg_size_mul(count, size);
  arena->bytes = tg_size_add(arena->bytes, bytes);
  void *memory = tg_arena_alloc_raw(arena, bytes);
  return memory ? memset(memory, 0, bytes) : NULL;
}

void tg_arena_on_clear(void *allocation, void (*destroy)(void *allocation))
{
  ((struct TgArenaBlock *)((char *)allocation - TG_ALIGNMENT))->destroy = destroy;
}

void tg_arena_rewind(TgArena *arena, TgArena earlier)
{
  while (arena->blocks != earlier.blocks) {
    struct TgArenaBlock *block = arena->blocks;
    arena->blocks = block->next;
    if (block->destroy)
      block->destroy((char *)block + TG_ALIGNMENT);
    tg_free(block);
  }
  *arena = earlier;
}

void tg_arena_clear(TgArena *arena)
{
  tg_arena_rewind(arena, (TgArena){0});
}
