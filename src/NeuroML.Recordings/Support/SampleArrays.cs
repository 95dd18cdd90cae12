using System.Runtime.InteropServices;

namespace NeuroML.Recordings;

/// <summary>Allocates arrays that are about to be filled.</summary>
internal static class SampleArrays
{
    private const int HugePageBytes = 2 << 20;
    private const int WantHugePages = 14;

    /// <summary>
    /// For a long recording, touching fresh memory page by page costs more than decoding the samples. Linux can hand it over 2 MB at a
    /// time.
    /// </summary>
    public static float[] Allocate(int length)
    {
        float[] array = GC.AllocateUninitializedArray<float>(length);
        if (OperatingSystem.IsLinux() && length >= HugePageBytes)
        {
            using PinnedGCHandle<float[]> pin = new(array);
            nint start = Marshal.UnsafeAddrOfPinnedArrayElement(array, 0);
            nint aligned = (start + HugePageBytes - 1) & -HugePageBytes;

            // It is only advice, and a kernel that refuses it loses nothing but time.
            _ = Advise(aligned, (start + ((nint)length * sizeof(float)) - aligned) & -HugePageBytes, WantHugePages);
        }

        return array;
    }

    [DllImport("libc", EntryPoint = "madvise")]
    private static extern int Advise(nint address, nint bytes, int advice);
}
