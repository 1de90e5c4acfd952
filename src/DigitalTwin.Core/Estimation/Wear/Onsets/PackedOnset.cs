using System.Runtime.InteropServices;

namespace DigitalTwin.Core.Estimation.Wear.Onsets;

/// <summary>An onset as it is stored with each past life. Its bytes are stored, so its fields cannot change.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly record struct PackedOnset(float Age, float Level, float Scatter, float Creep, Half Sharpness, short FlatPoints)
{
    public static byte[] Pack(Onset onset) => MemoryMarshal.AsBytes<PackedOnset>(
        [new((float)onset.Age, (float)onset.Level, (float)onset.Scatter, (float)onset.Creep, (Half)onset.Sharpness, (short)onset.FlatPoints)]).ToArray();

    public static Onset Unpack(byte[] bytes)
    {
        var (age, level, scatter, creep, sharpness, flatPoints) = MemoryMarshal.Read<PackedOnset>(bytes);
        return new Onset(age, level, flatPoints, scatter, creep, (double)sharpness);
    }
}
