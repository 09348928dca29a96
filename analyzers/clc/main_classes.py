"""The top of the Chinese Library Classification (中国图书馆分类法), fifth edition."""

MAIN_CLASSES = {
    "A": "马克思主义、列宁主义、毛泽东思想、邓小平理论",
    "B": "哲学、宗教",
    "C": "社会科学总论",
    "D": "政治、法律",
    "E": "军事",
    "F": "经济",
    "G": "文化、科学、教育、体育",
    "H": "语言、文字",
    "I": "文学",
    "J": "艺术",
    "K": "历史、地理",
    "N": "自然科学总论",
    "O": "数理科学和化学",
    "P": "天文学、地球科学",
    "Q": "生物科学",
    "R": "医药、卫生",
    "S": "农业科学",
    "T": "工业技术",
    "TB": "一般工业技术",
    "TD": "矿业工程",
    "TE": "石油、天然气工业",
    "TF": "冶金工业",
    "TG": "金属学与金属工艺",
    "TH": "机械、仪表工业",
    "TJ": "武器工业",
    "TK": "能源与动力工程",
    "TL": "原子能技术",
    "TM": "电工技术",
    "TN": "电子技术、通信技术",
    "TP": "自动化技术、计算机技术",
    "TQ": "化学工业",
    "TS": "轻工业、手工业、生活服务业",
    "TU": "建筑科学",
    "TV": "水利工程",
    "U": "交通运输",
    "V": "航空、航天",
    "X": "环境科学、安全科学",
    "Z": "综合性图书",
}
"""The 22 main classes and the 16 subclasses of T, in schedule order."""

OTHER_LETTERS = ("DF", "ZT", "ZY")
"""The second schedule for law, and 汉语主题词表's classes for general concepts and for tables."""

AUXILIARY_TABLES = {
    "①": "总论复分表",
    "②": "世界地区表",
    "③": "中国地区表",
    "④": "国际时代表",
    "⑤": "中国时代表",
    "⑥": "世界种族与民族表",
    "⑦": "中国民族表",
    "⑧": "通用时间、地点和环境、人员表",
}
"""The tables reuse each other's numbers, so a table's mark is part of its numbers here: `②1`."""
