/* Allocations that are freed together. */
#pragma once

#include <stddef.h>

typedef struct {
  struct TgArenaBlock *blocks;
  size_t bytes; /* asked for so far, a request that failed included */
} TgArena;

/* Aligned and zeroed, or NULL. */
void *tg_arena_alloc(TgArena *arena, size_t count, size_t size);
/* Has `destroy` called on this allocation of an arena before it is freed. */
void tg_arena_on_clear(void *allocation, void (*destroy)(void *allocation));
void tg_arena_clear(TgArena *arena);
