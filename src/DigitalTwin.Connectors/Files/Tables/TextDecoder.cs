using System.Buffers;
using System.Text;
using System.Text.Unicode;
using DigitalTwin.Core;

namespace DigitalTwin.Connectors.Files.Tables;

internal static class TextDecoder
{
    /// <summary>Enough lines to show an encoding.</summary>
    private const int SampleBytes = 4096;

    /// <summary>Text in a code page seldom forms valid UTF-8 by chance, so this many letters beyond ASCII for each damaged one mean UTF-8.</summary>
    private const int SoundPerDamaged = 4;

    /// <summary>A byte-order mark wins, then the named encoding, then what the bytes themselves show.</summary>
    public static IEnumerable<string> Lines(byte[] bytes, string? encodingName, ReadingNotes notes) =>
        Lines(bytes, encodingName is null ? Detect(bytes, notes) : Named(encodingName));

    private static IEnumerable<string> Lines(byte[] bytes, Encoding fallback)
    {
        using var reader = new StreamReader(new MemoryStream(bytes), fallback, detectEncodingFromByteOrderMarks: true);
        for (var number = 1; reader.ReadLine() is { } line; number++)
        {
            // Loggers pad the end of a file with zeros, and DOS marks it.
            line = reader.EndOfStream ? line.TrimEnd('\0', '\u001A') : line;
            yield return line.Contains('\0')
                ? throw new InputException($"Line {number} holds a zero byte, so this is not a text table. Save it as CSV or xlsx, or give its --encoding.")
                : line;
        }
    }

    private static Encoding Detect(ReadOnlySpan<byte> bytes, ReadingNotes notes)
    {
        // In UTF-16, every other byte of a digit or a separator is zero.
        var start = bytes[..Math.Min(bytes.Length, SampleBytes)];
        if (start.Count((byte)0) > start.Length / 4)
        {
            return start.IndexOf((byte)0) % 2 == 0 ? Encoding.BigEndianUnicode : Encoding.Unicode;
        }

        if (Utf8.IsValid(bytes) || bytes is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..])
        {
            return Encoding.UTF8;
        }

        var (beyondAscii, damaged, firstDamage) = (0, 0, bytes.Length);
        for (int position = 0, length; position < bytes.Length; position += length)
        {
            if (Rune.DecodeFromUtf8(bytes[position..], out var letter, out length) != OperationStatus.Done)
            {
                (damaged, firstDamage) = (damaged + 1, Math.Min(firstDamage, position));
            }

            beyondAscii += letter.IsAscii ? 0 : 1;
        }

        if (beyondAscii >= SoundPerDamaged * damaged)
        {
            var line = bytes[..firstDamage].Count((byte)'\n') + 1;
            notes.Add("encoding-assumed", $"The file was read as UTF-8, though line {line} is not. If names look wrong, give its --encoding.");
            return Encoding.UTF8;
        }

        notes.Add("encoding-assumed", "The file is not UTF-8 and was read as Windows-1252. If names look wrong, give its --encoding.");
        return Named("windows-1252");
    }

    private static Encoding Named(string name)
    {
        try
        {
            return int.TryParse(name, out var codePage) ? Encoding.GetEncoding(codePage) : Encoding.GetEncoding(name);
        }
        catch (Exception unknown) when (unknown is ArgumentException or NotSupportedException)
        {
            throw new InputException(
                $"--encoding {Cell.Quote(name)} is not known. Examples: utf-8, utf-16, windows-1250, shift_jis, gbk.", unknown);
        }
    }
}
