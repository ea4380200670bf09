from ntm_lit._core.display import Table


def test_text_stays_text_in_html():
    html = Table(["<i>"], [["<script>alert(1)</script> & co"]])._repr_html_()
    assert "<script>" not in html and "<i>" not in html
    assert "&lt;script&gt;alert(1)&lt;/script&gt; &amp; co" in html


def test_columns_line_up():
    assert (
        repr(Table(["n", "x"], [(10, 0.5), (1, 12.25)], ".1f"))
        == " n     x\n10   0.5\n 1  12.2"
    )
