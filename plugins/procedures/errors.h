#pragma once

#include <libgimp/gimp.h>

/* Its codes are the GimpPDBStatusType with which the procedure returns. */
#define TG_PROCEDURE_ERROR g_quark_from_static_string("truegauss-procedure-error")

/* Takes ownership of `error`, which is NULL for success. */
static inline GimpValueArray *tg_return_values(GimpProcedure *procedure, GError *error)
{
  GimpPDBStatusType status = !error                                ? GIMP_PDB_SUCCESS
                             : error->domain == TG_PROCEDURE_ERROR ? (GimpPDBStatusType)error->code
                                                                   : GIMP_PDB_EXECUTION_ERROR;
  return gimp_procedure_new_return_values(procedure, status, error);
}
