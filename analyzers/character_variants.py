"""Folds that Unicode and OpenCC do not supply."""

LETTERS = {
    "æ": "ae",
    "œ": "oe",
    "þ": "th",
    "ð": "d",
    "đ": "d",
    "ħ": "h",
    "ı": "i",
    "ł": "l",
    "ø": "o",
    "ŧ": "t",
    "ŋ": "ng",
}
"""Letters whose stroke or ligature has no decomposition."""

# Shapes of older type and of Japanese and Korean fonts, which Unicode encodes apart.
_OLD_SHAPES = """
淸清 靑青 硏研 兪俞 尙尚 倂并 槪概 鄕乡 郞郎 塡填 値值 呉吴 戸户 毎每 髙高 﨑崎 𠮷吉 彞彝
彜彝 敎教 旣既 卽即 飮饮 飜翻 鷄鸡 緖绪 絶绝 緑绿 録录 晩晚 産产 顔颜 姫姬 娯娱 郷乡 歳岁
涙泪 渇渴 痩瘦 稲稻 縁缘 説说 鋭锐 閲阅 頼赖 髪发 偸偷 屛屏 幷并 愼慎 揷插 査查 甁瓶 窓窗
竝并 簒篡 胷胸 蔵藏 衆众 鑛矿 隣邻 曁暨 槩概 濶阔 畧略 﨔榉
"""

# Variants that mainland usage has given up (异体字) but older and overseas records keep.
_RETIRED = """
砲炮 礮炮 姪侄 瑯琅 逕径 迳径 鉅巨 钜巨 瞇眯 傚效 効效 甦苏 櫺棂 暱昵 肈肇 湼涅 剉锉 姉姊
喆哲 堃坤 崑昆 崐昆 崙仑 峯峰 嶽岳 昇升 陞升 邨村 犇奔 澂澄 牋笺 椀碗 盃杯 菓果 蒐搜 鑑鉴
劄札 剳札 箚札 祕秘 秊年 穉稚 筯箸 粧妆 糉粽 絃弦 綵彩 罇樽 翫玩 脣唇 舖铺 荳豆 蹟迹 跡迹
遊游 迺乃 廼乃 鬭斗 鬪斗 閒闲 韻韵 飱飧 餽馈 鵞鹅 麪面 攷考 斈学 甎砖 塼砖 畱留 疎疏 皐皋
碁棋 棊棋 禩祀 稾稿 窰窑 竚伫 羶膻 耑专 蘂蕊 蕋蕊 詧察 譌讹 貍狸 踰逾 鍼针 隄堤 凴凭 凖准
廻回 恠怪 慙惭 懽欢 捄救 敺驱 旂旗 朞期 桮杯 樑梁 氷冰 汎泛 氾泛 烖灾 煇辉 燄焰 猨猿 玅妙
琱雕 彫雕 鵰雕 瑠琉 甞尝
"""

# Two characters on the mainland, one in traditional writing. They can only be matched as one.
_SHARED = "着著 瞭了 藉借"

VARIANTS = {pair[0]: pair[1] for pair in (_OLD_SHAPES + _RETIRED + _SHARED).split()}
"""A character, and the one it is matched as."""
