namespace NeuroML.Recordings;

/// <summary>Reads the structure of a version 7.3 MAT-file, which is HDF5. Values are read when asked for, while the file is open.</summary>
internal sealed class Mat73File(string path) : IDisposable
{
    private const string Class = "MATLAB_class";

    private readonly Hdf5File _file = new(path);
    private int _values;

    public MatValue.Struct ReadVariables() => Read(_file.Root, 0) as MatValue.Struct ?? new([], 1, (_, _) => null);

    public void Dispose() => _file.Dispose();

    private MatValue? Read(long address, int depth)
    {
        Limits.CheckMatStructure(depth, ++_values);
        Hdf5Object found = new(_file, address);
        if (found.Members is { } members)
        {
            return found["MATLAB_sparse"] is null ? ReadStruct([.. members.Where(member => !member.Name.StartsWith('#'))], depth) : null;
        }

        // Strings, tables and other objects are stored as numbers that point into an undocumented part of the file.
        if (found.NumberType is null || found.Count == 0 || (found["MATLAB_empty"] ?? found["MATLAB_object_decode"]) is not null)
        {
            return null;
        }

        // HDF5 lists the slowest dimension first, and MATLAB the fastest.
        long[] dimensions = [.. found.Dimensions.Reverse(), .. Enumerable.Repeat(1L, Math.Max(0, 2 - found.Dimensions.Length))];
        MatValue.Numbers numbers = new(dimensions, found.Values(path), null);
        if (found.HoldsReferences)
        {
            Limits.CheckMatStructure(depth, numbers.Count);
            Lazy<double[]> addresses = new(numbers.ReadAll);
            return new MatValue.Cells((int)numbers.Count, i => Read((long)addresses.Value[i], depth + 1));
        }

        if (found[Class] != "char")
        {
            return numbers.Count == 1 ? numbers with { Scalar = numbers.At(0) } : numbers;
        }

        if (numbers.Count > Limits.MatTextBytes)
        {
            return null;
        }

        return MatValue.Text.Of(string.Concat(numbers.ReadAll().Select(code => (char)code)), (int)dimensions[0]);
    }

    // MATLAB marks each value with its class. The references that make up a field of a struct array have no mark.
    private MatValue.Struct ReadStruct((string Name, long Address)[] members, int depth)
    {
        string[] fields = [.. members.Select(member => member.Name)];
        if (
            members.Length == 0
            || !members.Select(member => new Hdf5Object(_file, member.Address)).All(field => field.HoldsReferences && field[Class] is null)
        )
        {
            return new MatValue.Struct(fields, 1, (_, field) => Read(members[field].Address, depth + 1));
        }

        MatValue.Cells?[] columns = [.. members.Select(member => Read(member.Address, depth + 1) as MatValue.Cells)];
        return new MatValue.Struct(fields, columns.Min(column => column?.Count ?? 0), (index, field) => columns[field]!.Item(index));
    }
}
