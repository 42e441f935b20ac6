using System.Buffers.Binary;
using System.Text;

namespace Naed.Modules;

/// <summary>Marks one required symbol version of a 64-bit little-endian ELF library as weak.</summary>
internal sealed class ElfVersionPatch
{
    private const uint RelocationsWithAddends = 4;
    private const uint Relocations = 9;
    private const uint VersionNeeds = 0x6ffffffe;
    private const uint SymbolVersions = 0x6fffffff;
    private const byte WeakFlag = 2;

    private readonly byte[] image;
    private readonly Section[] sections;

    private ElfVersionPatch(byte[] image)
    {
        this.image = image;
        if (!image.AsSpan().StartsWith("\u007fELF\u0002\u0001"u8))
            throw new InvalidDataException("it is not a 64-bit little-endian ELF file");
        sections = [.. Enumerable.Range(0, U16(0x3c))
            .Select(i => U64(0x28) + (i * U16(0x3a)))
            .Select(at => new Section(U32(at + 4), U64(at + 24), U64(at + 32), (int)U32(at + 40), U64(at + 56)))];
    }

    /// <summary>A copy of the library that loads without <paramref name="version"/>.</summary>
    /// <exception cref="InvalidDataException">The library does not ask for that version, or really uses it.</exception>
    public static byte[] Weaken(byte[] library, string version)
    {
        try
        {
            var elf = new ElfVersionPatch(library);
            int entry = elf.FindNeed(version);
            if (elf.IsRelocated(versionIndex: elf.U16(entry + 6)))
                throw new InvalidDataException($"it calls a symbol of {version}");
            byte[] copy = [.. library];
            copy[entry + 4] |= WeakFlag;
            return copy;
        }
        catch (Exception error) when (error is ArgumentException or IndexOutOfRangeException or OverflowException)
        {
            throw new InvalidDataException("its ELF sections are damaged", error);
        }
    }

    // .gnu.version_r is a chain of Elf64_Verneed, each with a chain of Elf64_Vernaux.
    private int FindNeed(string version)
    {
        byte[] name = Encoding.ASCII.GetBytes(version + '\0');
        foreach (var section in sections.Where(s => s.Type == VersionNeeds))
        {
            int need = section.Offset;
            for (bool more = true; more; more = U32(need + 12) != 0, need += (int)U32(need + 12))
            {
                int entry = need + (int)U32(need + 8);
                for (int i = 0; i < U16(need + 2); i++, entry += (int)U32(entry + 12))
                {
                    if (image.AsSpan(sections[section.Link].Offset + (int)U32(entry + 8)).StartsWith(name))
                        return entry;
                }
            }
        }

        throw new InvalidDataException($"it does not ask for {version}");
    }

    private bool IsRelocated(int versionIndex)
    {
        var versions = Array.Find(sections, s => s.Type == SymbolVersions)
            ?? throw new InvalidDataException("it has no table of symbol versions");
        return sections
            .Where(s => s.Type is Relocations or RelocationsWithAddends && s.EntrySize > 0)
            .SelectMany(s => Enumerable.Range(0, s.Size / s.EntrySize).Select(i => (int)U32(s.Offset + (i * s.EntrySize) + 12)))
            .Any(symbol => (U16(versions.Offset + (2 * symbol)) & 0x7fff) == versionIndex);
    }

    private ushort U16(int at) => BinaryPrimitives.ReadUInt16LittleEndian(image.AsSpan(at));

    private uint U32(int at) => BinaryPrimitives.ReadUInt32LittleEndian(image.AsSpan(at));

    private int U64(int at) => checked((int)BinaryPrimitives.ReadUInt64LittleEndian(image.AsSpan(at)));

    private sealed record Section(uint Type, int Offset, int Size, int Link, int EntrySize);
}
