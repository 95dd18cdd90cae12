using System.Runtime.InteropServices;

namespace NeuroML.Recordings;

/// <summary>Allocates arrays that are about to be filled.</summary>
internal static class SampleArrays
{
    private const int HugePageBytes = 2 << 20;

    // This is MADV_HUGEPAGE.
    private const int WantHugePages = 14;

    /// <summary>Returns an array whose content is undefined.</summary>
    /// <remarks>
    /// For a long recording, touching fresh memory page by page costs more than decoding the samples. So Linux is asked to hand it over
    /// 2 MB at a time.
    /// </remarks>
    public static float[] Allocate(int length)
    {
        float[] array = GC.AllocateUninitializedArray<float>(length);
        if (OperatingSystem.IsLinux() && length >= HugePageBytes)
        {
            using PinnedGCHandle<float[]> pin = new(array);
            nint start = Marshal.UnsafeAddrOfPinnedArrayElement(array, 0);
            nint aligned = (start + HugePageBytes - 1) & -HugePageBytes;

            // It is only advice, and a kernel that refuses it loses nothing but time.
            nint end = start + ((nint)length * sizeof(float));
            _ = Advise(aligned, (end - aligned) & -HugePageBytes, WantHugePages);
        }

        return array;
    }

    [DllImport("libc", EntryPoint = "madvise")]
    private static extern int Advise(nint address, nint bytes, int advice);
}
