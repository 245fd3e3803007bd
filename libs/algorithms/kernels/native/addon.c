// The Node-API module. This file alone is compiled for any x86-64, since it runs before anyone
// knows whether the processor has INSTRUCTIONS.
#include <node_api.h>
#include <stdint.h>

#include "kernels.generated.h"

typedef struct {
  const char *name;
  napi_callback call;
} Binding;

/**
 * The start of the kernels' memory. A call's arguments lie there, and its result goes there, since
 * fetching them through Node-API would cost more than a short kernel.
 */
static double *memoryOf(napi_env env, napi_callback_info info) {
  void *memory;
  napi_get_cb_info(env, info, NULL, NULL, NULL, &memory);
  return memory;
}

/** An optional array that is left out has the address 0. */
static void *arrayAt(double *memory, double address) {
  return address ? (char *)memory + (uint32_t)address : NULL;
}

#include "bindings.generated.h"

/** Given a view of the kernels' memory, returns functions that work on it as their namesakes do. */
static napi_value bind(napi_env env, napi_callback_info info) {
  size_t count = 1;
  napi_value view, kernels, kernel;
  void *memory;
  napi_get_cb_info(env, info, &count, &view, NULL, NULL);
  if (napi_get_typedarray_info(env, view, NULL, NULL, &memory, NULL, NULL) != napi_ok) return NULL;
  napi_create_object(env, &kernels);
  for (size_t i = 0; i < sizeof BINDINGS / sizeof *BINDINGS; i++) {
    napi_create_function(env, BINDINGS[i].name, NAPI_AUTO_LENGTH, BINDINGS[i].call, memory,
                         &kernel);
    napi_set_named_property(env, kernels, BINDINGS[i].name, kernel);
  }
  return kernels;
}

NAPI_MODULE_INIT() {
  napi_value function;
  __builtin_cpu_init();
  if (!__builtin_cpu_supports(INSTRUCTIONS)) return exports;
  napi_create_function(env, "bind", NAPI_AUTO_LENGTH, bind, NULL, &function);
  napi_set_named_property(env, exports, "bind", function);
  return exports;
}
