! The functions of mwcdr/host.h as they are, and the conversion of strings. Programs use mwcdr.f90.
module mwcdr_c_interface
  use, intrinsic :: iso_c_binding
  implicit none

  ! mwcdr_array of mwcdr/types.h
  type, bind(c) :: c_array
    integer(c_int32_t) :: size = 56, type = 0
    type(c_ptr) :: name = c_null_ptr
    integer(c_int64_t) :: rank = 0
    type(c_ptr) :: dimensions = c_null_ptr, shape = c_null_ptr
    integer(c_int64_t) :: count = 0
    type(c_ptr) :: data = c_null_ptr
  end type

  integer(c_int32_t), parameter :: c_type_char = 1, c_type_int8 = 2, c_type_int32 = 6, &
    c_type_float32 = 8, c_type_float64 = 9

  abstract interface
    subroutine destroys(handle) bind(c)
      import
      type(c_ptr), value :: handle
    end subroutine
    type(c_ptr) function gives_text() bind(c)
      import
    end function
    integer(c_int32_t) function takes_text(handle, text) bind(c)
      import
      type(c_ptr), value :: handle
      character(kind=c_char) :: text(*)
    end function
    integer(c_int32_t) function takes_two_texts(handle, name, text) bind(c)
      import
      type(c_ptr), value :: handle
      character(kind=c_char) :: name(*), text(*)
    end function
  end interface

  procedure(gives_text), bind(c, name="mwcdr_last_error") :: c_last_error
  procedure(gives_text), bind(c, name="mwcdr_version") :: c_version
  procedure(destroys), bind(c, name="mwcdr_dataset_destroy") :: c_dataset_destroy
  procedure(destroys), bind(c, name="mwcdr_session_destroy") :: c_session_destroy
  procedure(destroys), bind(c, name="mwcdr_job_destroy") :: c_job_destroy
  procedure(takes_text), bind(c, name="mwcdr_job_add_step") :: c_job_add_step
  procedure(takes_text), bind(c, name="mwcdr_job_add_input") :: c_job_add_input
  procedure(takes_two_texts), bind(c, name="mwcdr_job_configure") :: c_job_configure
  procedure(takes_two_texts), bind(c, name="mwcdr_job_set_parameter") :: c_job_set_parameter

  interface
    integer(c_size_t) function c_strlen(text) bind(c, name="strlen")
      import
      type(c_ptr), value :: text
    end function
    integer(c_int32_t) function c_dataset_create(created) bind(c, name="mwcdr_dataset_create")
      import
      type(c_ptr) :: created
    end function
    integer(c_int32_t) function c_swath_create(platform, instrument, kind, channel_count, channels, &
        frequencies, scans, views, created) bind(c, name="mwcdr_swath_create")
      import
      character(kind=c_char) :: platform(*), instrument(*), kind(*)
      integer(c_int64_t), value :: channel_count, scans, views
      integer(c_int32_t) :: channels(*)
      real(c_double) :: frequencies(*)
      type(c_ptr) :: created
    end function
    integer(c_int32_t) function c_dataset_put(dataset, name, type, dimensions, rank, shape, values) &
        bind(c, name="mwcdr_dataset_put")
      import
      type(c_ptr), value :: dataset, values
      character(kind=c_char) :: name(*), dimensions(*)
      integer(c_int32_t), value :: type
      integer(c_int64_t), value :: rank
      integer(c_int64_t) :: shape(*)
    end function
    integer(c_int32_t) function c_dataset_get(dataset, name, rank, shape, values) &
        bind(c, name="mwcdr_dataset_get")
      import
      type(c_ptr), value :: dataset, values
      character(kind=c_char) :: name(*)
      integer(c_int64_t), value :: rank
      integer(c_int64_t) :: shape(*)
    end function
    integer(c_int32_t) function c_dataset_set_attribute(dataset, variable, name, type, count, values) &
        bind(c, name="mwcdr_dataset_set_attribute")
      import
      type(c_ptr), value :: dataset, variable
      character(kind=c_char) :: name(*), values(*)
      integer(c_int32_t), value :: type
      integer(c_int64_t), value :: count
    end function
    integer(c_int32_t) function c_dataset_find_attribute(dataset, variable, name, view) &
        bind(c, name="mwcdr_dataset_find_attribute")
      import
      type(c_ptr), value :: dataset, variable
      character(kind=c_char) :: name(*)
      type(c_array) :: view
    end function
    integer(c_int32_t) function c_session_create(plugin_path, created) bind(c, name="mwcdr_session_create")
      import
      character(kind=c_char) :: plugin_path(*)
      type(c_ptr) :: created
    end function
    integer(c_int32_t) function c_session_describe(session, step, format, text) &
        bind(c, name="mwcdr_session_describe")
      import
      type(c_ptr), value :: session
      character(kind=c_char) :: step(*)
      integer(c_int32_t), value :: format
      type(c_ptr) :: text
    end function
    integer(c_int32_t) function c_job_create(session, recipe, created) bind(c, name="mwcdr_job_create")
      import
      type(c_ptr), value :: session, recipe
      type(c_ptr) :: created
    end function
    integer(c_int32_t) function c_job_add_dataset(job, dataset) bind(c, name="mwcdr_job_add_dataset")
      import
      type(c_ptr), value :: job, dataset
    end function
    integer(c_int32_t) function c_job_run(job) bind(c, name="mwcdr_job_run")
      import
      type(c_ptr), value :: job
    end function
    integer(c_int32_t) function c_job_info(job, format, text) bind(c, name="mwcdr_job_info")
      import
      type(c_ptr), value :: job
      integer(c_int32_t), value :: format
      type(c_ptr) :: text
    end function
    integer(c_int32_t) function c_job_take_result(job, result) bind(c, name="mwcdr_job_take_result")
      import
      type(c_ptr), value :: job
      type(c_ptr) :: result
    end function
    integer(c_int32_t) function c_job_message_at(job, index, level, text) bind(c, name="mwcdr_job_message_at")
      import
      type(c_ptr), value :: job
      integer(c_int64_t), value :: index
      integer(c_int32_t) :: level
      type(c_ptr) :: text
    end function
    integer(c_int32_t) function c_job_output_at(job, index, path) bind(c, name="mwcdr_job_output_at")
      import
      type(c_ptr), value :: job
      integer(c_int64_t), value :: index
      type(c_ptr) :: path
    end function
  end interface

contains

  pure function to_c(text)
    character(*), intent(in) :: text
    character(len_trim(text) + 1, kind=c_char) :: to_c
    to_c = trim(text)//c_null_char
  end function

  ! A null pointer gives "".
  function from_c(pointer) result(text)
    type(c_ptr), intent(in) :: pointer
    character(:), allocatable :: text
    character(kind=c_char), pointer :: letters(:)
    text = ""
    if (.not. c_associated(pointer)) return
    call c_f_pointer(pointer, letters, [c_strlen(pointer)])
    if (size(letters) > 0) text = transfer(letters, repeat(" ", size(letters)))
  end function

end module
