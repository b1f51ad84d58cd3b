using Npgsql;

namespace MatchingService.Engine.Imports;

/// <summary>A column of the staging table.</summary>
/// <param name="definition">Its name and SQL type.</param>
/// <param name="isFilled">False where the file lacks it, which leaves it null at no cost.</param>
internal abstract class Field(string definition, bool isFilled)
{
    public string Name { get; } = definition.Split(' ')[0];

    public string Definition => definition;

    public bool IsFilled => isFilled;

    public abstract void Read();

    public abstract void Write(NpgsqlBinaryImporter copy);
}

internal sealed class Field<T>(string definition, bool isFilled, Func<T> read) : Field(definition, isFilled)
{
    /// <summary>The value in the current row. Fields are read in the order in which they were added.</summary>
    public T? Value { get; private set; }

    public override void Read() => Value = read();

    public override void Write(NpgsqlBinaryImporter copy)
    {
        if (Value is null)
        {
            copy.WriteNull();
        }
        else
        {
            copy.Write(Value);
        }
    }
}
