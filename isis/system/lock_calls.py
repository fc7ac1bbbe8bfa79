"""Each platform's calls to lock an open file without waiting. They raise OSError with POSIX's numbers.

On Windows and on SMB shares, locked bytes cannot be read or written. So the lock is on one byte that no
file reaches. Windows and Linux take the same byte, and so see each other's locks on a share.
"""

import sys

_FAR_BYTE = 1 << 42

if sys.platform == "win32":
    import ctypes
    import errno
    import msvcrt
    from ctypes import wintypes

    _FAIL_IMMEDIATELY, _EXCLUSIVE = 1, 2
    _INVALID_FUNCTION, _NOT_SUPPORTED = 1, 50
    # Windows's answer to unlocking what is not locked, and Wine's.
    _NOT_LOCKED = (158, 33)

    class _Overlapped(ctypes.Structure):
        _fields_ = (
            ("status", ctypes.c_void_p),
            ("transferred", ctypes.c_void_p),
            ("offset", ctypes.c_uint64),
            ("event", wintypes.HANDLE),
        )

    # msvcrt.locking has no shared locks, so a process would wait for its own second reader.
    _kernel = ctypes.WinDLL("kernel32", use_last_error=True)
    # Reserved, the low and high halves of the length, and the offset.
    _REGION = (wintypes.DWORD, wintypes.DWORD, wintypes.DWORD, ctypes.POINTER(_Overlapped))
    _kernel.LockFileEx.argtypes = (wintypes.HANDLE, wintypes.DWORD, *_REGION)
    _kernel.UnlockFileEx.argtypes = (wintypes.HANDLE, *_REGION)

    def lock(descriptor: int, shared: bool) -> None:
        """Raises EACCES if another lock is in the way."""
        flags = _FAIL_IMMEDIATELY if shared else _FAIL_IMMEDIATELY | _EXCLUSIVE
        if not _kernel.LockFileEx(msvcrt.get_osfhandle(descriptor), flags, 0, 1, 0, _Overlapped(offset=_FAR_BYTE)):
            raise _error(ctypes.get_last_error())

    def unlock(descriptor: int) -> None:
        """Does nothing if there is no lock."""
        is_done = _kernel.UnlockFileEx(msvcrt.get_osfhandle(descriptor), 0, 1, 0, _Overlapped(offset=_FAR_BYTE))
        if not is_done and ctypes.get_last_error() not in _NOT_LOCKED:
            raise _error(ctypes.get_last_error())

    def _error(code: int) -> OSError:
        if code in (_INVALID_FUNCTION, _NOT_SUPPORTED):
            return OSError(errno.ENOTSUP, "This file system has no locks")
        return ctypes.WinError(code)

elif sys.platform == "linux":
    import fcntl
    import os
    import struct
    from contextlib import suppress
    from functools import cache
    from pathlib import Path

    # Kind, whence, start, length and process, padded as in C.
    _FLOCK = struct.Struct("hhqqi0q")
    _MOUNTS = Path("/proc/self/mountinfo")
    # On these, Linux turns flock into a lock on every byte, the far one included.
    _SHARES = (b"nfs", b"nfs4", b"cifs", b"smb3", b"9p", b"afs")

    def lock(descriptor: int, shared: bool) -> None:
        """Raises EAGAIN or EACCES if another lock is in the way."""
        _set_lock(descriptor, fcntl.F_RDLCK if shared else fcntl.F_WRLCK)
        # Version 0.1.0 knows only flock, which on a local disk does not see the far byte.
        if not _is_share(os.fstat(descriptor).st_dev):
            try:
                fcntl.flock(descriptor, (fcntl.LOCK_SH if shared else fcntl.LOCK_EX) | fcntl.LOCK_NB)
            except OSError:
                _set_lock(descriptor, fcntl.F_UNLCK)
                raise

    def unlock(descriptor: int) -> None:
        """Does nothing if there is no lock."""
        fcntl.flock(descriptor, fcntl.LOCK_UN)
        _set_lock(descriptor, fcntl.F_UNLCK)

    def _set_lock(descriptor: int, kind: int) -> None:
        # A plain fcntl lock is lost when any descriptor of the file closes.
        fcntl.fcntl(descriptor, fcntl.F_OFD_SETLK, _FLOCK.pack(kind, os.SEEK_SET, _FAR_BYTE, 1, 0))

    @cache
    def _is_share(device: int) -> bool:
        number = f"{os.major(device)}:{os.minor(device)}".encode()
        with suppress(OSError):
            for words in map(bytes.split, _MOUNTS.read_bytes().splitlines()):
                if words[2] == number:
                    return words[words.index(b"-") + 1] in _SHARES
        return False

else:
    import fcntl

    def lock(descriptor: int, shared: bool) -> None:
        """Raises EAGAIN if another lock is in the way."""
        kind = fcntl.LOCK_SH if shared else fcntl.LOCK_EX
        fcntl.flock(descriptor, kind | fcntl.LOCK_NB)

    def unlock(descriptor: int) -> None:
        """Does nothing if there is no lock."""
        fcntl.flock(descriptor, fcntl.LOCK_UN)
