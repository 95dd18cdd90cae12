using System.Globalization;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;

namespace NeuroML;

/// <summary>Computes the keys under which results are cached.</summary>
internal static class RowKeys
{
    public static UInt128 Parse(string key) => UInt128.Parse(key, NumberStyles.HexNumber, CultureInfo.InvariantCulture);

    public static string Serialize(UInt128 key) => key.ToString("x32", CultureInfo.InvariantCulture);

    public static UInt128 Of(ReadOnlySpan<float> samples, string description) =>
        After(XxHash128.HashToUInt128(MemoryMarshal.AsBytes(samples)), XxHash128.HashToUInt128(Encoding.UTF8.GetBytes(description)));

    public static UInt128 Of(Stage stage)
    {
        StageDescriptor descriptor = StageDescriptor.Of(stage);
        return Of([], Say($"{Product.Version} {descriptor.Id} {descriptor.Version} {descriptor.Write(stage).ToJsonString()}"));
    }

    /// <summary>Returns the key of a row after it has passed through a stage.</summary>
    public static UInt128 After(UInt128 row, UInt128 stage) => XxHash128.HashToUInt128(MemoryMarshal.AsBytes<UInt128>([row, stage]));
}
