using System.Diagnostics.CodeAnalysis;

namespace NeuroML.Recordings;

/// <summary>
/// Reads the part of HDF5 that MATLAB writes: the first superblock, version 1 object headers and B-trees, and 8-byte addresses.
/// </summary>
/// <remarks>
/// It is written by hand because PureHDF 2.2, the one managed library, allocates whatever size a damaged header claims, and searches the
/// whole file for each object reference. Here no read or allocation goes beyond the file's length.
/// </remarks>
internal sealed class Hdf5File : IDisposable
{
    private readonly FileStream _stream;
    private readonly long _length;
    private readonly long _base;

    public Hdf5File(string path)
    {
        _stream = InputFile.Open(path);
        _length = _stream.Length;
        try
        {
            // MATLAB puts its own header in the first 512 bytes. Addresses count from HDF5's.
            _base = Read(0, 4).AsSpan(1).SequenceEqual("HDF"u8) ? 0 : 512;
            byte[] block = Read(0, 96);
            Require(block.AsSpan(1).StartsWith("HDF"u8));
            RequireKnown(block[8] <= 1 && block[13] == 8 && block[14] == 8);
            int shift = 4 * block[8];
            if (Field(block, 40 + shift, 8) > _length)
            {
                throw new EndOfStreamException();
            }

            Root = Field(block, 64 + shift, 8);
        }
        catch
        {
            _stream.Dispose();
            throw;
        }
    }

    public long Root { get; }

    public static void Require([DoesNotReturnIf(false)] bool holds) => Mat5File.Require(holds);

    public static void RequireKnown(bool known)
    {
        if (!known)
        {
            throw new InvalidDataException(
                "it is damaged, or uses parts of HDF5 that MATLAB does not write. Save it again from MATLAB, or with -v7."
            );
        }
    }

    /// <summary>Reads a little-endian whole number.</summary>
    public static long Field(ReadOnlySpan<byte> bytes, int offset, int size)
    {
        Require(offset + size <= bytes.Length);
        Span<byte> wide = stackalloc byte[8];
        bytes.Slice(offset, size).CopyTo(wide);
        return System.Buffers.Binary.BinaryPrimitives.ReadInt64LittleEndian(wide);
    }

    /// <summary>Returns the offset in the file of some bytes, which must all be there.</summary>
    public long Locate(long address, double count)
    {
        Require(address >= 0 && count >= 0 && address + count <= _length - _base);
        return _base + address;
    }

    public byte[] Read(long address, long count)
    {
        Require(count <= Array.MaxLength);
        _stream.Position = Locate(address, count);
        byte[] bytes = new byte[count];
        _stream.ReadExactly(bytes);
        return bytes;
    }

    /// <summary>Returns the key and the address of each leaf of a B-tree.</summary>
    public IEnumerable<(byte[] Key, long Address)> Leaves(long root, int keyBytes)
    {
        Stack<long> open = new([root]);
        for (long budget = _length; open.TryPop(out long address);)
        {
            byte[] head = Read(address, 24);
            byte[] entries = Read(address + 24, Field(head, 6, 2) * (keyBytes + 8));

            // Whole nodes never overlap, so a walk that reads more than the file holds is going in circles.
            budget -= head.Length + entries.Length;
            Require(head.AsSpan().StartsWith("TREE"u8) && budget >= 0);
            foreach (byte[] entry in entries.Chunk(keyBytes + 8))
            {
                if (head[5] == 0)
                {
                    yield return (entry, Field(entry, keyBytes, 8));
                }
                else
                {
                    open.Push(Field(entry, keyBytes, 8));
                }
            }
        }
    }

    /// <summary>Returns the type and the content of each message in an object's header.</summary>
    public List<(int Type, byte[] Body)> Messages(long address)
    {
        const int Continuation = 0x10;
        byte[] head = Read(address, 16);
        RequireKnown(head[0] == 1);
        List<(int, byte[])> messages = [];
        Queue<(long Address, long Bytes)> blocks = new([(address + 16, Field(head, 8, 4))]);
        for (long budget = _length; blocks.TryDequeue(out (long Address, long Bytes) next);)
        {
            byte[] block = Read(next.Address, next.Bytes);
            budget -= block.Length + 1;
            Require(budget >= 0);
            for (int at = 0, end; at + 8 <= block.Length; at = end)
            {
                end = at + 8 + (int)Field(block, at + 2, 2);
                Require(end <= block.Length);
                int type = (int)Field(block, at, 2);
                byte[] body = block[(at + 8)..end];
                messages.Add((type, body));
                if (type == Continuation)
                {
                    blocks.Enqueue((Field(body, 0, 8), Field(body, 8, 8)));
                }
            }
        }

        return messages;
    }

    /// <summary>Returns the name and the address of each member of a group, from its symbol table message.</summary>
    public List<(string Name, long Address)> Members(byte[] symbolTable)
    {
        const int EntryBytes = 40;
        const int LongestName = 256;
        byte[] heap = Read(Field(symbolTable, 8, 8), 32);
        byte[] names = Read(Field(heap, 24, 8), Field(heap, 8, 8));
        List<(string, long)> members = [];
        foreach ((_, long node) in Leaves(Field(symbolTable, 0, 8), keyBytes: 8))
        {
            byte[] head = Read(node, 8);
            foreach (byte[] entry in Read(node + 8, Field(head, 6, 2) * EntryBytes).Chunk(EntryBytes))
            {
                long start = Field(entry, 0, 8);
                Require(head.AsSpan().StartsWith("SNOD"u8) && start >= 0 && start < names.Length && members.Count < _length / EntryBytes);
                string name = TextDecoding.Lenient(names.AsSpan((int)start, Math.Min(LongestName, names.Length - (int)start))).Split('\0')[
                    0
                ];
                members.Add((name, Field(entry, 8, 8)));
            }
        }

        return members;
    }

    public void Dispose() => _stream.Dispose();
}
