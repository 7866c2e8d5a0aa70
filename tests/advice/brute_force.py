"""The moves written out a second time, without the solver or its data, to try amounts one by one."""

from decimal import Decimal

from scoring.statement import Form

STEP = Decimal("0.1")
LOANS = ("borrow_for_stock", "borrow_for_equipment")


def moves_of(statement):
    """name -> (what one thousand does to each line, the most steps)."""
    form, held = statement.form, lambda line: statement.lines.get(line, Decimal(0))
    full = form is Form.FULL
    long = [1595, 1510] if full else [1595]
    net_gain = [2290, 2350, 1165, 1195, 1300, 1495, *([2190] if full else [])]
    gain = net_gain + ([2090] if full else [])
    owed = 1155 if form is Form.MICRO else 1125
    overheads = {Form.MICRO: 2165, Form.SMALL: 2180, Form.FULL: 2130}[form]
    table = {
        "capital_to_cash": ([1165, 1195, 1300, 1495], [], held(1300)),
        "capital_repays_loans": ([1495], [1600, 1695], held(1600)),
        "capital_repays_long_debt": ([1495], long, held(long[-1])),
        "capital_repays_suppliers": ([1495], [1615, 1695], held(1615)),
        "capital_repays_other": ([1495], [1690, 1695], held(1690)),
        "cash_repays_loans": ([], [1165, 1195, 1300, 1600, 1695], min(held(1165), held(1600))),
        "cash_repays_suppliers": ([], [1165, 1195, 1300, 1615, 1695], min(held(1165), held(1615))),
        "collect_receivables": ([1165], [owed], held(owed) / 2),
        "reduce_stock": ([1165], [1100], held(1100) / 2),
        "refinance": (long, [1600, 1695], held(1600)),
        "cut_costs": (gain, [2050], held(2050) / 10),
        "cut_overheads": (net_gain, [overheads], held(overheads) / 5),
        "raise_prices": ([2000, *gain], [], held(2000) / 10),
        "borrow_for_stock": ([1600, 1695, 1100, 1195, 1300], [], held(1300)),
        "borrow_for_equipment": ([*long, 1010, 1095, 1300], [], held(1300)),
    }
    moves = {
        name: (dict.fromkeys(up, 1) | dict.fromkeys(down, -1), int(min([most, *map(held, down)]) / STEP))
        for name, (up, down, most) in table.items()
    }
    if held(2000) > held(2050):
        cost = (held(2050) / held(2000)).quantize(Decimal("1e-15"))
        moves["grow_sales"] = (
            dict.fromkeys(gain, 1 - cost) | {2000: 1, 2050: cost},
            int(held(2000) / 2 / STEP),
        )
    return moves


def class_after(statement, model, *strides):
    """A stride is (changes, steps)."""
    lines = dict(statement.lines)
    for changes, steps in strides:
        for line, change in changes.items():
            lines[line] = lines.get(line, 0) + change * steps * STEP
    if statement.last_year:
        for line, whole in statement.last_year.items():
            lines[line] = lines.get(line, 0) + whole - statement.previous[line]
    elif statement.months < 12:
        lines = {line: amount * (12 if line >= 2000 else statement.months) for line, amount in lines.items()}
    return model.class_of(model.z(model.read(lines)))


def amounts_to_try(most, every_step_up_to):
    """Every step of a short move; of a long one, an even grid and a doubling one."""
    if most <= every_step_up_to:
        return range(1, most + 1)
    return sorted(
        {most * n // 16 for n in range(1, 17)} | {most >> n for n in range(5, most.bit_length(), 2)}
    )
