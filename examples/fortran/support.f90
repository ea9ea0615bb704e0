! What these examples do with a status and with their command line.
module support
  use, intrinsic :: iso_fortran_env, only: error_unit
  use mwcdr
  implicit none

contains

  subroutine check(status)
    integer, intent(in) :: status
    if (status == mwcdr_ok) return
    write (error_unit, "(a)") mwcdr_error()
    error stop 1
  end subroutine

  function argument(number)
    integer, intent(in) :: number
    character(4096) :: argument
    call get_command_argument(number, argument)
  end function

end module
