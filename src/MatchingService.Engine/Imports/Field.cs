using MatchingService.Storage;

namespace MatchingService.Engine.Imports;

/// <summary>Carries one value of each row from the file to its column of the staging table.</summary>
/// <param name="isFilled">False where the file lacks it, which leaves it null at no cost.</param>
internal abstract class Field(StagedColumn column, bool isFilled)
{
    public StagedColumn Column => column;

    public bool IsFilled => isFilled;

    public abstract void Read();

    public abstract void Write(BinaryCopy copy);
}

internal sealed class Field<T>(StagedColumn column, bool isFilled, Func<T> read) : Field(column, isFilled)
{
    /// <summary>The value in the current row. Fields are read in the order in which they were added.</summary>
    public T? Value { get; private set; }

    public override void Read() => Value = read();

    public override void Write(BinaryCopy copy) => copy.WriteOrNull(Value);
}
