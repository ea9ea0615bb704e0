! Datasets with Fortran's own arrays. Dimensions are in Fortran's order, so the swath's
! brightness_temperature(channel, scan, fov) is values(fov, scan, channel) here.
module mwcdr_datasets
  use mwcdr_c_interface
  implicit none
  private

  ! Each function returns a status. Call destroy when done with it.
  type, public :: mwcdr_dataset
    type(c_ptr) :: handle = c_null_ptr
  contains
    procedure :: create, create_swath, destroy, set_text, text
    ! put(name, "fov scan", values) copies an array in, and put(name, value) a scalar.
    generic :: put => put_real32_0, put_real32_1, put_real32_2, put_real32_3, put_real64_0, &
      put_real64_1, put_real64_2, put_real64_3, put_int32_1, put_int32_2, put_int8_2
    ! get(name, values) allocates a double precision copy. A missing value is NaN.
    generic :: get => get_0, get_1, get_2, get_3, get_4
    procedure, private :: put_real32_0, put_real32_1, put_real32_2, put_real32_3, put_real64_0, &
      put_real64_1, put_real64_2, put_real64_3, put_int32_1, put_int32_2, put_int8_2
    procedure, private :: get_0, get_1, get_2, get_3, get_4
  end type

contains

  integer function create(self) result(status)
    class(mwcdr_dataset), intent(inout) :: self
    call self%destroy()
    status = c_dataset_create(self%handle)
  end function

  ! See mwcdr_swath_create. The frequencies are in GHz, one for each channel.
  integer function create_swath(self, platform, instrument, kind, channels, frequencies, scans, views) &
      result(status)
    class(mwcdr_dataset), intent(inout) :: self
    character(*), intent(in) :: platform, instrument, kind
    integer, intent(in) :: channels(:), scans, views
    real(c_double), intent(in) :: frequencies(:)
    call self%destroy()
    ! A count of 0 makes the library refuse lists of two lengths.
    status = c_swath_create(to_c(platform), to_c(instrument), to_c(kind), &
      int(merge(size(channels), 0, size(channels) == size(frequencies)), c_int64_t), &
      int(channels, c_int32_t), frequencies, int(scans, c_int64_t), int(views, c_int64_t), self%handle)
  end function

  subroutine destroy(self)
    class(mwcdr_dataset), intent(inout) :: self
    call c_dataset_destroy(self%handle)
    self%handle = c_null_ptr
  end subroutine

  ! A text attribute of the dataset itself.
  integer function set_text(self, name, value) result(status)
    class(mwcdr_dataset), intent(in) :: self
    character(*), intent(in) :: name, value
    status = c_dataset_set_attribute(self%handle, c_null_ptr, to_c(name), c_type_char, &
      len_trim(value, c_int64_t), value)
  end function

  ! "" if there is no such text attribute.
  function text(self, name)
    class(mwcdr_dataset), intent(in) :: self
    character(*), intent(in) :: name
    character(:), allocatable :: text
    type(c_array) :: view
    text = ""
    if (c_dataset_find_attribute(self%handle, c_null_ptr, to_c(name), view) /= 0) return
    if (view%type == c_type_char) text = from_c(view%data)
  end function

  integer function put_values(self, name, dimensions, type, lengths, values) result(status)
    class(mwcdr_dataset), intent(in) :: self
    character(*), intent(in) :: name, dimensions
    integer(c_int32_t), intent(in) :: type
    integer, intent(in) :: lengths(:)
    type(c_ptr), intent(in) :: values
    character(:), allocatable :: reversed
    integer :: last, first
    reversed = ""
    last = len_trim(dimensions)
    do while (last > 0)
      first = scan(dimensions(:last), " ,", back=.true.) + 1
      reversed = reversed//" "//dimensions(first:last)
      last = first - 2
    end do
    status = c_dataset_put(self%handle, to_c(name), type, to_c(reversed), size(lengths, kind=c_int64_t), &
      int(lengths(size(lengths):1:-1), c_int64_t), values)
  end function

  integer function put_real32_0(self, name, value) result(status)
    class(mwcdr_dataset), intent(in) :: self
    character(*), intent(in) :: name
    real(c_float), intent(in), target :: value
    status = put_values(self, name, "", c_type_float32, shape(value), c_loc(value))
  end function

  integer function put_real32_1(self, name, dimensions, values) result(status)
    class(mwcdr_dataset), intent(in) :: self
    character(*), intent(in) :: name, dimensions
    real(c_float), intent(in), contiguous, target :: values(:)
    status = put_values(self, name, dimensions, c_type_float32, shape(values), c_loc(values))
  end function

  integer function put_real32_2(self, name, dimensions, values) result(status)
    class(mwcdr_dataset), intent(in) :: self
    character(*), intent(in) :: name, dimensions
    real(c_float), intent(in), contiguous, target :: values(:, :)
    status = put_values(self, name, dimensions, c_type_float32, shape(values), c_loc(values))
  end function

  integer function put_real32_3(self, name, dimensions, values) result(status)
    class(mwcdr_dataset), intent(in) :: self
    character(*), intent(in) :: name, dimensions
    real(c_float), intent(in), contiguous, target :: values(:, :, :)
    status = put_values(self, name, dimensions, c_type_float32, shape(values), c_loc(values))
  end function

  integer function put_real64_0(self, name, value) result(status)
    class(mwcdr_dataset), intent(in) :: self
    character(*), intent(in) :: name
    real(c_double), intent(in), target :: value
    status = put_values(self, name, "", c_type_float64, shape(value), c_loc(value))
  end function

  integer function put_real64_1(self, name, dimensions, values) result(status)
    class(mwcdr_dataset), intent(in) :: self
    character(*), intent(in) :: name, dimensions
    real(c_double), intent(in), contiguous, target :: values(:)
    status = put_values(self, name, dimensions, c_type_float64, shape(values), c_loc(values))
  end function

  integer function put_real64_2(self, name, dimensions, values) result(status)
    class(mwcdr_dataset), intent(in) :: self
    character(*), intent(in) :: name, dimensions
    real(c_double), intent(in), contiguous, target :: values(:, :)
    status = put_values(self, name, dimensions, c_type_float64, shape(values), c_loc(values))
  end function

  integer function put_real64_3(self, name, dimensions, values) result(status)
    class(mwcdr_dataset), intent(in) :: self
    character(*), intent(in) :: name, dimensions
    real(c_double), intent(in), contiguous, target :: values(:, :, :)
    status = put_values(self, name, dimensions, c_type_float64, shape(values), c_loc(values))
  end function

  integer function put_int32_1(self, name, dimensions, values) result(status)
    class(mwcdr_dataset), intent(in) :: self
    character(*), intent(in) :: name, dimensions
    integer(c_int32_t), intent(in), contiguous, target :: values(:)
    status = put_values(self, name, dimensions, c_type_int32, shape(values), c_loc(values))
  end function

  integer function put_int32_2(self, name, dimensions, values) result(status)
    class(mwcdr_dataset), intent(in) :: self
    character(*), intent(in) :: name, dimensions
    integer(c_int32_t), intent(in), contiguous, target :: values(:, :)
    status = put_values(self, name, dimensions, c_type_int32, shape(values), c_loc(values))
  end function

  integer function put_int8_2(self, name, dimensions, values) result(status)
    class(mwcdr_dataset), intent(in) :: self
    character(*), intent(in) :: name, dimensions
    integer(c_int8_t), intent(in), contiguous, target :: values(:, :)
    status = put_values(self, name, dimensions, c_type_int8, shape(values), c_loc(values))
  end function

  integer function get_0(self, name, value) result(status)
    class(mwcdr_dataset), intent(in) :: self
    character(*), intent(in) :: name
    real(c_double), intent(out), target :: value
    integer(c_int64_t) :: n(1)
    status = c_dataset_get(self%handle, to_c(name), 0_c_int64_t, n, c_loc(value))
  end function

  integer function get_1(self, name, values) result(status)
    class(mwcdr_dataset), intent(in) :: self
    character(*), intent(in) :: name
    real(c_double), allocatable, intent(out), target :: values(:)
    integer(c_int64_t) :: n(1)
    status = c_dataset_get(self%handle, to_c(name), 1_c_int64_t, n, c_null_ptr)
    if (status /= 0) return
    allocate (values(n(1)))
    if (size(values) > 0) status = c_dataset_get(self%handle, to_c(name), 1_c_int64_t, n, c_loc(values))
  end function

  integer function get_2(self, name, values) result(status)
    class(mwcdr_dataset), intent(in) :: self
    character(*), intent(in) :: name
    real(c_double), allocatable, intent(out), target :: values(:, :)
    integer(c_int64_t) :: n(2)
    status = c_dataset_get(self%handle, to_c(name), 2_c_int64_t, n, c_null_ptr)
    if (status /= 0) return
    allocate (values(n(2), n(1)))
    if (size(values) > 0) status = c_dataset_get(self%handle, to_c(name), 2_c_int64_t, n, c_loc(values))
  end function

  integer function get_3(self, name, values) result(status)
    class(mwcdr_dataset), intent(in) :: self
    character(*), intent(in) :: name
    real(c_double), allocatable, intent(out), target :: values(:, :, :)
    integer(c_int64_t) :: n(3)
    status = c_dataset_get(self%handle, to_c(name), 3_c_int64_t, n, c_null_ptr)
    if (status /= 0) return
    allocate (values(n(3), n(2), n(1)))
    if (size(values) > 0) status = c_dataset_get(self%handle, to_c(name), 3_c_int64_t, n, c_loc(values))
  end function

  integer function get_4(self, name, values) result(status)
    class(mwcdr_dataset), intent(in) :: self
    character(*), intent(in) :: name
    real(c_double), allocatable, intent(out), target :: values(:, :, :, :)
    integer(c_int64_t) :: n(4)
    status = c_dataset_get(self%handle, to_c(name), 4_c_int64_t, n, c_null_ptr)
    if (status /= 0) return
    allocate (values(n(4), n(3), n(2), n(1)))
    if (size(values) > 0) status = c_dataset_get(self%handle, to_c(name), 4_c_int64_t, n, c_loc(values))
  end function

end module
