namespace Naed.Fused;

/// <summary>Gives each live value a small number, and reuses the numbers of dead ones.</summary>
internal sealed class SlotPool
{
    private readonly Dictionary<int, int> slots = [];
    private readonly Stack<int> free = [];

    public int Peak { get; private set; }

    public int this[int value] => slots[value];

    public bool Holds(int value) => slots.ContainsKey(value);

    public int Take(int value) => slots[value] = free.Count > 0 ? free.Pop() : Peak++;

    public void Release(int value)
    {
        if (slots.Remove(value, out int slot))
            free.Push(slot);
    }
}
