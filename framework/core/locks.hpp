// What the host needs to know of the locks of mwcdr_lock.
#pragma once

namespace mwcdr::host {

bool this_thread_holds_a_lock();

}  // namespace mwcdr::host
