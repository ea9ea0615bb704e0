/* A term of the merge's error model, offered as a component (components.h). The model is linear:
 *
 *     measured = true + sum over terms and their columns of  coefficient * basis
 *
 * A term gives its basis columns, says which satellites share a coefficient, and may give a prior.
 * The merge fits the coefficients to the differences between satellites, removes the term, and puts
 * it in the parameters file, the error budget and the report. The built-in terms come through this
 * table too. docs/merge-terms.md is the guide, and merge_term.hpp the same in C++.
 *
 * The component's options are the keys that it reads from a method's [merge] table.
 * A month is year * 12 + month - 1. Maps have 72 rows from the south by 144 cells east from 0. */
#ifndef MWCDR_MERGE_TERM_H
#define MWCDR_MERGE_TERM_H

#include "components.h"

/* The id for mwcdr_step.extension; the revision is 1. */
#define MWCDR_MERGE_TERM "mwcdr.merge-term"

/* A zonal profile has a value for each row over ocean, and then for each row over land. */
#define MWCDR_PROFILE_SIZE 144

/* Who shares a coefficient. */
#define MWCDR_GROUP_SATELLITE 0
#define MWCDR_GROUP_FAMILY 1 /* the satellites with one instrument */

/* What `basis` writes for each column. */
#define MWCDR_BASIS_UNIFORM 0 /* one value */
#define MWCDR_BASIS_PROFILE 1 /* a zonal profile */
#define MWCDR_BASIS_MAP 2     /* a value for each of the sample's places */

/* How the coefficients are fitted.
 * MEAN     One for the globe, from mean differences over a region. All such terms of a method are
 *          solved together, in the region and at the turn of the one that it lists first.
 * BANDS    A zonal profile, each row from the mean differences in the band around it.
 * PATTERN  One for the globe, from how the differences vary with latitude and surface. It suits a
 *          RELATIVE term of one column whose basis is a PROFILE and hardly shows in a mean. */
#define MWCDR_FIT_MEAN 0
#define MWCDR_FIT_BANDS 1
#define MWCDR_FIT_PATTERN 2

/* The surfaces of a region or band. */
#define MWCDR_SURFACES_TOGETHER 0
#define MWCDR_SURFACES_OCEAN 1
#define MWCDR_SURFACES_APART 2

/* For band_rows: the whole globe as one band. */
#define MWCDR_ALL_ROWS (-1)

/* RELATIVE  Satellites of one family have the same basis, so only differences between their
 *           coefficients can be known. Those that overlaps tie together are made to sum to zero.
 * OFFSETS   It takes up each satellite's constant error, which every other fit allows for and
 *           leaves. It is RELATIVE too, but is zero for a reference satellite of the method.
 * DETREND   Its MEAN fit allows for a linear drift of each satellite as well.
 * SEASONAL  Its basis is zero in the mean of a year, so its PATTERN fit allows for no constant
 *           between satellites, and comes after the offsets. */
#define MWCDR_TERM_RELATIVE 1U
#define MWCDR_TERM_OFFSETS 2U
#define MWCDR_TERM_DETREND 4U
#define MWCDR_TERM_SEASONAL 8U

/* What a term is. Zero or NULL gives the default. The merge copies it when `create` returns. */
typedef struct mwcdr_term_design {
  uint32_t size;
  uint32_t flags;        /* MWCDR_TERM_* */
  const char* variable;  /* in files, with <variable>_error; default: the name, with _ for - */
  const char* label;     /* for people, as in "no target factor was fitted"; default: the name */
  const char* long_name; /* of the variable; default: the label */
  const char* units;     /* of a coefficient; default "1" */
  const char* quantity;  /* what the basis is made of, as in "it has no target temperatures" */
  const char* remedy;    /* a sentence for a user whose data cannot settle the term */
  const char* columns;   /* their names, separated by blanks; default: one column */
  const char* amplitude; /* columns whose root sum of squares the report draws; default: each */
  int32_t group;         /* MWCDR_GROUP_* */
  int32_t basis;         /* MWCDR_BASIS_* */
  int32_t fit;           /* MWCDR_FIT_* */
  int32_t surfaces;      /* MWCDR_SURFACES_* */
  double latitude;       /* MEAN: the region's edge, in degrees; default 50 */
  int32_t band_rows;     /* BANDS: rows in a band, odd; default 1 */
  int32_t boxcar_rows;   /* BANDS: rows over which the profile is then smoothed, odd; default 1 */
  /* The prior: each column's standard deviation about zero, over ocean and then over land. A fit
   * of both surfaces at once takes the second, but a MEAN fit the first. INFINITY for none. */
  const double* prior;
  double pull; /* C in a further equation C * coefficient = 0, as heavy as one difference */
  /* The usual test of support. A group needs so many months of overlap (default 4), and in a MEAN
   * fit the standard error of the term's effect must be at most so many K (default 0.2). */
  int64_t fewest_months;
  double largest_error;
} mwcdr_term_design;

typedef struct mwcdr_term_satellite {
  uint32_t size;
  int32_t family;
  int32_t chain; /* the earliest satellite that a chain of overlaps ties it to */
  int32_t reserved;
  const char* name;
  double mean_target; /* K; NaN if it has no target temperatures */
  const int32_t* months;
  int64_t month_count;
  const int32_t* overlap_months; /* those that it shares with another of its family */
  int64_t overlap_month_count;
} mwcdr_term_satellite;

/* One satellite in one month. A method that fits pentads also asks for the basis of those; their
 * places are then the values of a zonal profile, not the cells of a map. */
typedef struct mwcdr_term_sample {
  uint32_t size;
  int32_t satellite;
  int32_t family;
  int32_t month;
  double crossing_time; /* northbound, local hours; NaN if unknown */
  int64_t places;
  const float* temperature; /* K; NaN where there is none */
  const float* target;      /* K, less the satellite's mean_target; NULL if unknown */
} mwcdr_term_sample;

/* The value of a key: the method's, or else the option's default; none gives a count of 0. The
 * merge has checked each text against the option's type and choices. */
typedef struct mwcdr_term_key {
  uint32_t size;
  uint32_t reserved;
  const char* where; /* file and line, to start a message */
  int64_t count;     /* 1, or the length of a list or table */
  const char* const* texts;
  const char* const* names; /* the keys of a table; else each is "" */
  const double* numbers;    /* a number, 1 or 0 for a flag, the index of a choice; else NaN */
} mwcdr_term_key;

/* The merge's side of one instance of a term. All that it gives holds until `destroy`. */
typedef struct mwcdr_merge mwcdr_merge;
struct mwcdr_merge {
  uint32_t size;
  uint32_t reserved;
  const mwcdr_host* host; /* with the merge's own context, for find_data and the like */
  mwcdr_context* context;
  const char* layer;  /* "" while the merge only checks its options */
  int32_t base_first; /* the base period asked for */
  int32_t base_last;

  /* From `prepare` on. Families and satellites are in order of first month, samples of month. */
  const char* const* families;
  int64_t family_count;
  const mwcdr_term_satellite* const* satellites;
  int64_t satellite_count;
  const mwcdr_term_sample* const* samples; /* these hold only during `prepare` and `judge` */
  int64_t sample_count;

  /* As mwcdr_host.fail, but for a term, and on any thread. */
  mwcdr_status (*fail)(const mwcdr_merge* merge, mwcdr_status status, const char* message);
  /* From `create`: one of the term's keys, or NULL if it does not declare it. */
  const mwcdr_term_key* (*key)(const mwcdr_merge* merge, const char* name);
  /* From `create`: an option of the step `merge`. It is "" in the fit that sizes the errors. */
  const char* (*option)(const mwcdr_merge* merge, const char* name);
  /* From `prepare` or `judge`: MWCDR_NOTE or _WARNING, for the terminal and the record. */
  void (*remark)(const mwcdr_merge* merge, int32_t level, const char* text);
  /* From `prepare`: holds a group's coefficients at these values, one for each column. They are
   * removed even if the method does not list the term. */
  mwcdr_status (*fix)(const mwcdr_merge* merge, int32_t group, const double* values);
  /* From `judge`: the data cannot support the term. With --keep-thin this warns that `instead`
   * holds, as in "the offsets are left out". Else it fails, and the term returns its status. */
  mwcdr_status (*go_without)(const mwcdr_merge* merge, const char* cause, const char* instead);
  /* From `judge`: fits the family's global mean differences with offsets, this term and, if
   * `with_others`, the terms judged before it. `pull` is the weight of "coefficient = 0". Gives the
   * variance of one satellite's monthly mean in K^2 under that pull, or NaN if no freedom is left.
   * If `covariance` is not NULL, writes that of the group's columns for a variance of 1; NaN if
   * undetermined. */
  mwcdr_status (*trial)(const mwcdr_merge* merge, int32_t group, int32_t with_others, double pull,
                        double* variance, double* covariance);
};

/* One simulated merge, of the many that give the errors. Coefficients are laid out by group, by
 * column and then as a zonal profile, which for a MEAN or PATTERN fit has one value throughout. */
typedef struct mwcdr_term_draw mwcdr_term_draw;
struct mwcdr_term_draw {
  uint32_t size;
  uint32_t reserved;
  int64_t count;     /* of the values in `best`, `own` and `planted` */
  const float* best; /* from the method's error model; zero where fixed or not fitted */
  const float* own;  /* from the method itself */
  double phase;      /* random, from 0 to 2 pi, and the same for every term */
  double sign;       /* random, 1 or -1, likewise */
  double (*normal)(const mwcdr_term_draw* draw); /* a fresh standard normal number */
};

/* The merge makes two instances for each layer: the method's, and its error model's. */
typedef struct mwcdr_merge_term {
  uint32_t size;
  uint32_t reserved;
  /* Reads the keys and fills in the design, whose size is set and the rest zero. */
  mwcdr_status (*create)(const mwcdr_merge* merge, mwcdr_term_design* design, void** instance);
  void (*destroy)(void* instance); /* may be NULL */
  /* Writes each column in turn, or returns MWCDR_NOT_FOUND if the sample lacks what it needs.
   * Values must be finite wherever there is a temperature. Several threads call it at once. */
  mwcdr_status (*basis)(void* instance, const mwcdr_term_sample* sample, double* values);
  /* May be NULL. Called once the grids are read, before any of the others. */
  mwcdr_status (*prepare)(void* instance);
  /* The test of support, for each family of two or more satellites: sets `fitted`, which is by
   * group, to 1 for those of this family that can be fitted. NULL for the usual test. */
  mwcdr_status (*judge)(void* instance, int32_t family, int8_t* fitted);
  /* Writes coefficients as large as the true ones may be, into zeros; what the method fails to find
   * of them is its error. Several threads call it at once. NULL gives a MEAN fit by satellite
   * normal values with the rms of the family's, and a RELATIVE or any other term sign * best. */
  mwcdr_status (*plant)(void* instance, const mwcdr_term_draw* draw, float* planted);
} mwcdr_merge_term;

#endif
