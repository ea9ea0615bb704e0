! mwcdr for Fortran 2008. Each function returns a status, and mwcdr_error() gives the cause of one
! that is not mwcdr_ok. Trailing blanks do not count. mwcdr/host.h describes each call.
module mwcdr
  use mwcdr_c_interface
  use mwcdr_datasets
  implicit none
  private
  public :: mwcdr_dataset, mwcdr_error, mwcdr_library_version

  integer, parameter, public :: mwcdr_ok = 0, mwcdr_failed = 1, mwcdr_usage = 2, mwcdr_skipped = 3, &
    mwcdr_bad_input = 4, mwcdr_not_found = 5, mwcdr_cancelled = 6
  integer, parameter, public :: mwcdr_result = 1, mwcdr_note = 2, mwcdr_warning = 3

  type, public :: mwcdr_session
    type(c_ptr), private :: handle = c_null_ptr
  contains
    procedure :: create => create_session, destroy => destroy_session, describe
  end type

  type, public :: mwcdr_job
    type(c_ptr), private :: handle = c_null_ptr
  contains
    procedure :: create => create_job, destroy => destroy_job
    procedure :: add_step, set_parameter, add_input, add_dataset, configure, run, info
    procedure :: take_result, message, output
  end type

contains

  function mwcdr_error() result(text)
    character(:), allocatable :: text
    text = from_c(c_last_error())
  end function

  function mwcdr_library_version() result(text)
    character(:), allocatable :: text
    text = from_c(c_version())
  end function

  integer function create_session(self, plugin_path) result(status)
    class(mwcdr_session), intent(inout) :: self
    character(*), intent(in), optional :: plugin_path
    call self%destroy()
    if (present(plugin_path)) then
      status = c_session_create(to_c(plugin_path), self%handle)
    else
      status = c_session_create(to_c(""), self%handle)
    end if
  end function

  subroutine destroy_session(self)
    class(mwcdr_session), intent(inout) :: self
    call c_session_destroy(self%handle)
    self%handle = c_null_ptr
  end subroutine

  ! One step, or with "" all of them.
  integer function describe(self, step, text) result(status)
    class(mwcdr_session), intent(in) :: self
    character(*), intent(in) :: step
    character(:), allocatable, intent(out) :: text
    type(c_ptr) :: given
    given = c_null_ptr
    status = c_session_describe(self%handle, to_c(step), 0_c_int32_t, given)
    text = from_c(given)
  end function

  ! Without a recipe, the job is a chain of the steps that are added to it.
  integer function create_job(self, session, recipe) result(status)
    class(mwcdr_job), intent(inout) :: self
    type(mwcdr_session), intent(in) :: session
    character(*), intent(in), optional :: recipe
    character(kind=c_char), allocatable, target :: name(:)
    call self%destroy()
    if (present(recipe)) then
      name = transfer(to_c(recipe), [c_null_char])
      status = c_job_create(session%handle, c_loc(name), self%handle)
    else
      status = c_job_create(session%handle, c_null_ptr, self%handle)
    end if
  end function

  subroutine destroy_job(self)
    class(mwcdr_job), intent(inout) :: self
    call c_job_destroy(self%handle)
    self%handle = c_null_ptr
  end subroutine

  integer function add_step(self, step) result(status)
    class(mwcdr_job), intent(in) :: self
    character(*), intent(in) :: step
    status = c_job_add_step(self%handle, to_c(step))
  end function

  integer function set_parameter(self, name, value) result(status)
    class(mwcdr_job), intent(in) :: self
    character(*), intent(in) :: name, value
    status = c_job_set_parameter(self%handle, to_c(name), to_c(value))
  end function

  integer function add_input(self, input) result(status)
    class(mwcdr_job), intent(in) :: self
    character(*), intent(in) :: input
    status = c_job_add_input(self%handle, to_c(input))
  end function

  integer function add_dataset(self, dataset) result(status)
    class(mwcdr_job), intent(in) :: self
    type(mwcdr_dataset), intent(in) :: dataset
    status = c_job_add_dataset(self%handle, dataset%handle)
  end function

  integer function configure(self, setting, value) result(status)
    class(mwcdr_job), intent(in) :: self
    character(*), intent(in) :: setting, value
    status = c_job_configure(self%handle, to_c(setting), to_c(value))
  end function

  integer function run(self) result(status)
    class(mwcdr_job), intent(in) :: self
    status = c_job_run(self%handle)
  end function

  integer function info(self, text) result(status)
    class(mwcdr_job), intent(in) :: self
    character(:), allocatable, intent(out) :: text
    type(c_ptr) :: given
    given = c_null_ptr
    status = c_job_info(self%handle, 0_c_int32_t, given)
    text = from_c(given)
  end function

  ! These three end with mwcdr_not_found. Messages and outputs count from 1.
  integer function take_result(self, dataset) result(status)
    class(mwcdr_job), intent(in) :: self
    type(mwcdr_dataset), intent(inout) :: dataset
    call dataset%destroy()
    status = c_job_take_result(self%handle, dataset%handle)
  end function

  integer function message(self, number, level, text) result(status)
    class(mwcdr_job), intent(in) :: self
    integer, intent(in) :: number
    integer, intent(out) :: level
    character(:), allocatable, intent(out) :: text
    integer(c_int32_t) :: given_level
    type(c_ptr) :: given
    given_level = 0
    given = c_null_ptr
    status = c_job_message_at(self%handle, int(number - 1, c_int64_t), given_level, given)
    level = given_level
    text = from_c(given)
  end function

  integer function output(self, number, path) result(status)
    class(mwcdr_job), intent(in) :: self
    integer, intent(in) :: number
    character(:), allocatable, intent(out) :: path
    type(c_ptr) :: given
    given = c_null_ptr
    status = c_job_output_at(self%handle, int(number - 1, c_int64_t), given)
    path = from_c(given)
  end function

end module
