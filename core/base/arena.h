/* Allocations that are freed together. */
#pragma once

#include <stddef.h>

typedef struct {
  struct TgArenaBlock *blocks;
  size_t bytes; /* all that was asked for, including a request that failed */
} TgArena;

/* Returns memory that is aligned and zeroed, or NULL if there is none. */
void *tg_arena_alloc(TgArena *arena, size_t count, size_t size);
/* The same, but neither zeroed nor added to `bytes`. */
void *tg_arena_alloc_raw(TgArena *arena, size_t bytes);
/* Has `destroy` called on this allocation of an arena before it is freed. */
void tg_arena_on_clear(void *allocation, void (*destroy)(void *allocation));
/* Frees what was allocated since `earlier` was copied from the arena. */
void tg_arena_rewind(TgArena *arena, TgArena earlier);
void tg_arena_clear(TgArena *arena);
