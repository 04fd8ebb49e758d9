using FastFade.Simd.Lanes;

namespace FastFade.Simd.Processes;

/// <summary>One thread's state of a process on a block of paths. No member allocates.</summary>
internal interface IProcessStream
{
    /// <summary>Goes back to time 0, to begin new paths.</summary>
    void Restart();

    /// <summary>Writes the next chunk: all its samples of one component, and then those of any other.</summary>
    void Next(AlignedBuffer samples);
}
